#include "tests/processing/input/fixture.h"

namespace curvekrige {

using Signs = ReaderTest;

TEST_F(Signs, AFieldOfThemMarksNonDetectsUnderAnyName) {
  const std::array<const char *, 3> fields[] = {{"remark", "", "<"},
                                                {"remark_cd", "", "<"},
                                                {"teken", "=", "<"},
                                                {"detected", "Y", "N"},
                                                {"censored", "FALSE", "TRUE"}};
  for (const auto &[name, found, below] : fields) {
    const QString text = QString("id,x,y,date,%1,result\nA,1,2,2024-01-01,%2,30\nA,1,2,2024-01-02,%3,20")
                             .arg(name, found, below);
    EXPECT_THAT(describe(readText(text.toUtf8())), Mentions(": 30 10")) << name;
  }
  const QByteArray two = "id,x,y,date,s1,lead,s2,zinc\nA,1,2,2024-01-01,<,4,,30\nA,1,2,2024-01-02,,6,<,20";
  EXPECT_THAT(describe(readText(two, {{"VARIABLE", "lead"}})), Mentions(": 2 6"));
  EXPECT_THAT(describe(readText(two, {{"VARIABLE", "zinc"}})), Mentions(": 30 10"));
}

TEST_F(Signs, ScreensThatAreReadInTurnAreNamedAndAReplacedSensorIsNot) {
  for (const bool areTurns : {true, false}) {
    QString text = "id,x,y,date,screen,head\n";
    for (int k = 0; k < 24; ++k) {
      const bool isDeep = areTurns ? k % 2 == 1 : k >= 12;
      text += QString("A,1,2,2024-01-%1,%2,%3\n")
                  .arg(k + 1, 2, 10, QChar('0'))
                  .arg(isDeep ? "deep" : "shallow")
                  .arg(40 - 3 * isDeep + 0.1 * (k % 5));
    }
    readText(text.toUtf8());
    EXPECT_EQ(last.warnings.contains("go up and down with 'screen'"), areTurns);
  }
}

}  // namespace curvekrige
