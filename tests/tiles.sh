#!/usr/bin/env bash
# The parts that GNU parallel writes from one saved model must join to exactly the single run.
set -euo pipefail
process=$(cd "$(dirname "$0")/../scripts" && pwd)/process
input=$(dirname "$process")/../examples/colorado/tmax.csv
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
export PARALLEL_HOME=$folder

"$process" run curvekrige:krige -- INPUT="$input" NEIGHBOURS=24 PIXEL_SIZE=0.03 OUTPUT_MODEL=fit.ckm \
  OUTPUT=single.tif >log
seq 3 | parallel --quote -j2 "$process" run curvekrige:predict -- INPUT=fit.ckm PIXEL_SIZE=0.03 'TILE={}/3' \
  THREADS=1 'OUTPUT=part{}.tif' >log
gdalbuildvrt -q mosaic.vrt part?.tif
gdal_translate -q -of ENVI -co INTERLEAVE=BSQ mosaic.vrt mosaic.raw
gdal_translate -q -of ENVI -co INTERLEAVE=BSQ single.tif single.raw
[ -s single.raw ]
cmp single.raw mosaic.raw
