#include "plugin/viewer/lookup.h"

#include <qgsexception.h>

namespace curvekrige {
namespace {

class WhileLatest : public Feedback {
public:
  WhileLatest(const std::atomic<int> &latest, int own) : mLatest(latest), mOwn(own) {}
  bool isCancelled() const override { return mLatest != mOwn; }

private:
  const std::atomic<int> &mLatest;
  int mOwn;
};

}  // namespace

void Lookup::start(std::shared_ptr<CurveSource> source, Click click, Receiver receiver) {
  mPool.start([this, own = ++mLatest, source = std::move(source), click = std::move(click),
               receiver = std::move(receiver)] {
    WhileLatest feedback(mLatest, own);
    if (feedback.isCancelled()) return;
    CurveView view;
    if (const QString failure = failureOf([&] { view = source->look(click, feedback); }); !failure.isEmpty())
      view.notes << failure;
    QMetaObject::invokeMethod(
        this,
        [this, own, receiver, view] {
          if (own == mLatest) receiver(view);
        },
        Qt::QueuedConnection);
  });
}

QString failureOf(const std::function<void()> &step) {
  try {
    step();
    return {};
  } catch (const QgsException &error) {
    return error.what();
  } catch (const std::exception &error) {
    return QString::fromUtf8(error.what());
  }
}

}  // namespace curvekrige
