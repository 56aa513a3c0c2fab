#!/usr/bin/env bash
# Runs scripts/slurm on a one-node Slurm. Its mosaics must equal single runs, also after a part has failed.
# Slurm gets namespaces of its own, which takes root: its only network is loopback, and no daemon outlives the test.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/../scripts/common.sh"
if [ "${1:-}" != inside ]; then
  [ -f "$build/plugins/curvekrige/builds/local/libcurvekrige.so" ] || { echo "Run scripts/build first." >&2 && exit 2; }
  need slurmctld slurmd slurm-client iproute2 python3-gdal gdal-bin
  as_root env CURVEKRIGE_BUILD="$(realpath "$build")" unshare --net --pid --mount-proc --kill-child "$0" inside
  exit
fi

fail() {
  echo "FAILED: $*" >&2
  tail -n 8 "$folder"/*.log "$folder"/*/*.log >&2 || true
  exit 1
}

[ $$ = 1 ] || { echo "Run this without arguments." >&2 && exit 2; }
folder=$(mktemp -d)
trap 'jobs -p | xargs -r kill; wait; rm -rf "$folder"' EXIT
trap 'exit 130' INT TERM
cd "$folder"
PATH=$PATH:/usr/sbin
ip link set lo up
# Slurm resolves no address, not even 127.0.0.1, while that is the only one.
ip address add 127.0.0.2/8 dev lo

mkdir state spool build
ln -s "$build/plugins" build/plugins
export SLURM_CONF=$folder/slurm.conf CURVEKRIGE_BUILD=$folder/build CURVEKRIGE_PROCESS=$folder/process
cat >slurm.conf <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
AuthType=auth/none
CredType=cred/none
SlurmUser=root
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
MpiDefault=none
MaxArraySize=3
MailProg=/bin/true
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName=node NodeAddr=127.0.0.1 CPUs=1
PartitionName=all Nodes=node Default=YES State=UP
CONF
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D -N node >slurmd.log 2>&1 &

# Notes each run, and lets the one that has the argument in the file `fault` fail after it has written its rasters.
cat >process <<PROCESS
#!/usr/bin/env bash
echo "\$2 \${SLURM_ARRAY_TASK_ID:-}" >>"$folder/runs"
"$root/scripts/process" "\$@" || exit
! grep -qsxFf "$folder/fault" < <(printf '%s\n' "\$@")
PROCESS
chmod +x process
slurm=$root/scripts/slurm data=$root/examples/colorado

await() {
  local end=$((SECONDS + 180))
  until "$@"; do
    [ $SECONDS -lt $end ] || fail "timed out: $*"
    sleep 0.5
  done
}
is_up() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }
is_empty() { [ -z "$(squeue --noheader)" ]; }
refuses() {
  local words=$1
  shift
  ! "$slurm" "$@" >refusal.log 2>&1 || fail "accepted: $*"
  grep -qF -- "$words" refusal.log || fail "no '$words' from: $*"
}

# Resumes a job, which must make exactly the runs given.
resumes() {
  : >runs
  "$slurm" resume "$1"
  await is_empty
  [ "$(cat runs)" = "$2" ] || fail "resume ran: $(cat runs)"
}

# Compares cells, grid, band names, units, no-data and all metadata but the record of parameters.
same() {
  local name file
  for name in "$@"; do
    for file in "$name" "single-$name"; do
      [ -f "$file.tif" ] || fail "no $file.tif"
      gdal_translate -q -of ENVI -co INTERLEAVE=BSQ "$file.tif" "$file.raw"
      gdalinfo -nofl "$file.tif" | sed '/^Files:/d; /CURVEKRIGE_INPUTS=/d; s/Block=[0-9x]*//' >"$file.txt"
    done
    cmp "$name.raw" "single-$name.raw" || fail "cells of $name"
    diff "$name.txt" "single-$name.txt" || fail "metadata of $name"
  done
}

single() { "$root/scripts/process" run "curvekrige:$1" -- "${@:2}" >single.log 2>&1 || fail "single run"; }

await is_up
[ "$(ip -brief link | awk '$2 != "DOWN" { print $1 }')" = lo ] || fail "a network besides loopback"
sinfo --version

echo "By more tiles than an array may have, with awkward text and a part that fails"
# shellcheck disable=SC2016 # it must stay text
text='a b; $(touch ran) `touch ran` "c'\'' *'
work="tiles %j $text"
cp "$data/tmax.csv" "t max.csv"
job=("INPUT=t max.csv" "DRIFT_RASTERS=$data/elevation.tif" METHOD=trace MODEL=exponential "UNIT=$text" PIXEL_SIZE=0.2
  TRIM_DISTANCE=40000 CONFIDENCE=0.5 THRESHOLD=20 'QUANTILES=0.1,0.7' SLICES=2:12:2)
outputs=(OUTPUT OUTPUT_{SD,VARIANCE,LOWER,UPPER,PROBABILITY,QUANTILES,SUMMARY}) joined=() whole=()
for name in "${outputs[@]}"; do joined+=("$name=$name.tif") whole+=("$name=single-$name.tif"); done
echo TILE=2/3 >fault
"$slurm" submit "$work" ked --tiles=3 --array=%1 --time=5 -- "${job[@]}" "${joined[@]}" OUTPUT_CV=cv.csv OUTPUT_MODEL=kept.ckm
refuses "still queued" resume "$work"
await is_empty
grep -q 'out of date: 2\.' "$work/mosaic.log" || fail "the mosaic does not name part 2"
[ ! -e OUTPUT.tif ] || fail "a mosaic without part 2"
rm fault
resumes "$work" "curvekrige:predict 2"
single ked "${job[@]}" "${whole[@]}"
same "${outputs[@]}"
[[ -s cv.csv && -s kept.ckm && ! -e ran && ! -e $work/ran ]] || fail "the fit's files, or text run as a command"

echo "By spans of dates and hours, out of order and overlapping, with a fit that fails"
job=("INPUT=$data/tmax.csv" 'FIELDS=jan;feb;mar;apr;may;jun' 'TIMES=2024-01-01:2024-06-01:1 month' METHOD=trace
  MODEL=exponential UNIT=°C PIXEL_SIZE=0.2)
echo METHOD=trace >fault
"$slurm" submit dates krige '--span=2024-03-01:2024-06-01:1 month' --span=2024-01-01,2024-02-10T06:00,2024-03-01 \
  -- "${job[@]}" OUTPUT=dates.tif OUTPUT_SD=dates-sd.tif
await is_empty
grep -q 'the fit is missing' dates/mosaic.log || fail "the mosaic does not name the fit"
rm fault
resumes dates $'curvekrige:krige \ncurvekrige:predict 1\ncurvekrige:predict 2'
single krige "${job[@]}" SLICES=2024-01-01,2024-02-10T06:00,2024-03-01,2024-04-01,2024-05-01,2024-06-01 \
  OUTPUT=single-dates.tif OUTPUT_SD=single-dates-sd.tif
same dates dates-sd

echo "By spans of months, with a part of another job"
job=("INPUT=$data/tmax.csv" "COVARIABLES=$data/tmin.csv" METHOD=trace MODEL=exponential PIXEL_SIZE=0.2)
"$slurm" submit months cokrige --span=1:8:1 --span=9,10,11,12 -- "${job[@]}" OUTPUT=months.tif OUTPUT_SD=months-sd.tif
await is_empty
single cokrige "${job[@]}" OUTPUT=single-months.tif OUTPUT_SD=single-months-sd.tif
same months months-sd
rm -r months/part-1 months.tif
cp -a dates/part-1 months/
resumes months "curvekrige:predict 1"
same months months-sd

echo "Refusals"
refuses "not empty" submit months krige --tiles=2 -- OUTPUT=x.tif
refuses "holds no job" resume new
refuses "whole number" submit new krige --tiles=0 -- OUTPUT=x.tif
refuses "not both" submit new krige --tiles=2 --span=1 -- OUTPUT=x.tif
refuses "Use --tiles" submit new krige --span=1 -- OUTPUT_SUMMARY=x.tif
refuses "End OUTPUT in .tif" submit new krige --tiles=2 -- OUTPUT=x.nc
refuses "its own file" submit new krige --tiles=2 -- OUTPUT=x.tif OUTPUT_SD=./x.tif
refuses "Create its folder" submit new krige --tiles=2 -- OUTPUT=none/x.tif
refuses "No raster" submit new krige --tiles=2 -- INPUT=x.csv
CURVEKRIGE_PROCESS=absent refuses CURVEKRIGE_PROCESS submit new krige --tiles=2 -- OUTPUT=x.tif
refuses "Slurm refused the fit" submit new krige --tiles=2 --partition=absent -- OUTPUT=x.tif
refuses "at a time" submit other krige --tiles=2 --array=5-9 -- OUTPUT=x.tif
await is_empty
echo "Passed in $SECONDS s"
