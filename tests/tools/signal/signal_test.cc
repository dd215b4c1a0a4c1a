#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "stipple/error.h"
#include "tools/signal/signal_file.h"
#include "tools/signal/signal_plot.h"

namespace stipple::io {
namespace {

using Numbers = std::vector<double>;

void expect_signal(std::string_view text, const Numbers& x, const Numbers& y,
                   const SignalFormat& format = {}) {
  SCOPED_TRACE(text);
  const Signal signal = parse_signal(text, format).signal;
  EXPECT_EQ(signal.x, x);
  EXPECT_EQ(signal.y, y);
}

void expect_refusal(std::string_view text, std::string_view words) {
  try {
    std::ignore = parse_signal(text);
    ADD_FAILURE() << "accepted: " << text;
  } catch (const Error& error) {
    EXPECT_TRUE(std::string_view(error.what()).starts_with(words)) << error.what();
  }
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8U);
  }
  return bytes;
}

TEST(SignalFile, ReadsXAndYHoweverTheyAreSaved) {
  for (const std::string_view text : {
           "0,1.5\n0.5,-2\n1,1234.25\n",
           "\xEF\xBB\xBFx,y\r\n0,1.5\r\n\r\n0.5,-2\r\n,\r\n1,1234.25",
           "x,y\r0,1.5\r0.5,-2\r1,1234.25\r",
           "Run 7, March;\n;\nx;y\n0;1,5\n0,5;-2\n1;1.234,25\n",
           "2024\nx;y\n0;1,5\n0,5;-2\n1;1 234,25\n",
           "sep=;\nx;y;\n0;1.5;\n0.5;-2;\n1;1'234.25;\n",
           "Samples,3\nx,y\n0,1.5\n0.5,-2\n1,\"1,234.25\"\n",
           "\"time,\nin s\",\"y\"\n\"0\",\"1,5\"\n\"0,5\",\"-2\"\n\"1\",\"1234,25\"\n",
           "\tx\ty\n\t0\t1,5\n\t0,5\t\u22122\n\t1\t1\u202F234,25\n",
           "# x y\n  0   +1.5\n .5  -2.\n# note\n1E0 1.23425e+03\n",
           "Run 1\n0 1,5\n0,5 -2\n1 1234,25\n",
           "1, 1234.25\n0.5, -2\n0, 1.5\n",
           "1,1234.25\n0,1.5\n0.5,-2\n",
           "n,Y,X\n1,1.5,0\n2,-2,0.5\n3,1234.25,1\n",
           "t,v,note\n0,1.5,warm\n0.5,-2\n1,1234.25,cold\n",
           "\uFF10;\uFF11\uFF0E\uFF15\n0.5;\uFF0D2\n1;1234.25\n",
       }) {
    expect_signal(text, {0, 0.5, 1}, {1.5, -2, 1234.25});
  }
}

TEST(SignalFile, ReadsOneColumn) {
  for (const std::string_view text :
       {"1.5\n-2\n1234.25", "Title\n\nvalue\n1,5\n-2\n1234,25\n", "y;\n1,5;\n-2;\n1234,25;\n",
        "\"1,5\"\n-2\n\"1234,25\"\n", "1,5\n-2\n1 234,25\n", ",1.5\n,-2\n,1234.25\n"}) {
    expect_signal(text, {0, 1, 2}, {1.5, -2, 1234.25});
  }
  expect_signal("1.234\n2.345\n", {0, 1}, {1.234, 2.345});
}

TEST(SignalFile, DecodesEveryEncoding) {
  constexpr std::u16string_view kText = u"\uFEFFt\tµV\r\n1\t2,5\r\n3\t4\r\n";
  for (const std::string& bytes :
       {utf16(kText, false), utf16(kText, true), utf16(kText.substr(1), false),
        utf16(kText.substr(1), true), std::string("t;\xB5V\n1;2,5\n3;4")}) {
    expect_signal(bytes, {1, 3}, {2.5, 4});
    EXPECT_EQ(parse_signal(bytes).x_label, "t");
    EXPECT_EQ(parse_signal(bytes).y_label, "µV");
  }
}

TEST(SignalFile, TellsDecimalCommasFromSeparators) {
  expect_signal("0,0\n1,1\n2,4\n", {0, 1, 2}, {0, 1, 4});
  expect_signal("x,y\n1,5\n2,25\n7,5\n", {1, 2, 7}, {5, 25, 5});
  expect_signal("0,5\n0,75\n1,25\n", {0, 1, 2}, {0.5, 0.75, 1.25});
  expect_signal("0,5\n1,05\n2,25\n", {0, 1, 2}, {0.5, 1.05, 2.25});
  expect_signal("\"1,5\"\n\"2,5\"\n\"3,5\"\n", {0, 1, 2}, {1.5, 2.5, 3.5});

  constexpr std::string_view kEither = "\n1,5\n2,25\n7,5\n";
  expect_refusal(kEither, "line 2: '1,5' may be one number or two");
  expect_signal(kEither, {0, 1, 2}, {1.5, 2.25, 7.5}, {.decimal = DecimalMark::comma});
  expect_signal(kEither, {1, 2, 7}, {5, 25, 5}, {.decimal = DecimalMark::point});
}

TEST(SignalFile, DoesNotGuessBetweenDecimalsAndThousands) {
  constexpr std::string_view kEither = "x;y\n1;900\n2;1.234\n";
  expect_refusal(kEither, "line 3: '1.234' may have decimals or thousands");
  expect_refusal("1\t1,234\n2\t2,345\n", "line 1: '1,234' may have");
  expect_signal(kEither, {1, 2}, {900, 1234}, {.decimal = DecimalMark::comma});
  expect_signal(kEither, {1, 2}, {900, 1.234}, {.decimal = DecimalMark::point});
  expect_signal("1;1,234\n2;0,345\n", {1, 2}, {1.234, 0.345});
}

TEST(SignalFile, ReadsChosenColumns) {
  constexpr std::string_view kWide = "day,t,v\nMon,1,2.5\nTue,3,4\n";
  expect_refusal(kWide, "line 2: 3 columns");
  expect_signal(kWide, {1, 3}, {2.5, 4}, {.columns = {1, 2}});
  expect_signal(kWide, {0, 1}, {2.5, 4}, {.columns = {2}});
}

TEST(SignalFile, NamesTheLineOfAFault) {
  expect_refusal("x,y\n0,1.5\n1,abc\n2,3.5\n", "line 3: 'abc' is not a number");
  expect_refusal("x,y\n0,abc\n1,2.5\n2,3.5\n", "line 2: 'abc'");
  expect_refusal("\"a\r\nb\",y\r\n0,1.5\r\n1,\r\n2,3.5\r\n", "line 4: column 2 is empty");
  expect_refusal("x,y\n0,0\n1,1\n2\n3,9\n", "line 4: column 2 is empty");
  expect_refusal("1\n2\n\"a\nb\"\n", "line 3: 'a...' is not a number");
  expect_refusal("NaN\n1\n2\n", "line 1: 'NaN'");
  expect_refusal("1.2.3\n1\n2\n", "line 1: '1.2.3'");
  expect_refusal("1\n#DIV/0!\n2\n", "line 2: '#DIV/0!'");
  expect_refusal("1\n2\ninf\n", "line 3: 'inf'");
  expect_refusal("1\n2\n1e999\n", "line 3: '1e999'");
  expect_refusal("0;1,5\n1;2.5\n", "line 2: '2.5' is not a number with a decimal comma");
  expect_refusal("0;1\n1;2\n0;1\n", "line 3: '0' is also the x of line 1");
  expect_refusal("x;y\n0;1\n1;2\nTotal;3\n", "line 4: 'Total'");
  expect_refusal("t,v\n0.5,\n1.5,\n", "line 2: column 2 is empty");
  expect_refusal("v;t\n5;0\n9;1\n2;2\n", "line 4: '2' is out of order for x");
  expect_refusal("", "no numbers");
  expect_refusal("x,y\n", "no numbers");
  expect_refusal(std::string_view("PK\3\4\0\0", 6), "not a text file");
}

std::string plot_of(const Signal& signal, std::string_view title = "") {
  SignalFit fit;
  fit.knots = {{signal.x.front(), signal.x.back()}, {signal.y.front(), signal.y.back()}};
  fit.curve = fit.knots;
  return plot_fit({signal, "a<b", ""}, fit, title, "");
}

std::vector<std::string> signal_points(const std::string& svg) {
  std::vector<std::string> points;
  constexpr std::string_view kPoints = "points='";
  for (std::size_t at = svg.find(kPoints) + kPoints.size(); svg[at] != '\'';
       at = svg.find(' ', at) + 1) {
    points.push_back(svg.substr(at, svg.find(' ', at) - at));
  }
  return points;
}

TEST(SignalPlot, NamesStayText) {
  const std::string svg = plot_of({{0, 1}, {0, 1}}, "R&D <b>\x01\xE9.csv");
  EXPECT_NE(svg.find(">R&amp;D &lt;b&gt; é.csv<"), std::string::npos);
  EXPECT_NE(svg.find(">a&lt;b<"), std::string::npos);
}

TEST(SignalPlot, AFlatSignalIsDrawnAcrossTheMiddle) {
  for (const double level : {0.0, 1e30}) {
    EXPECT_EQ(signal_points(plot_of({{0, 1}, {level, level}})),
              (std::vector<std::string>{"111.07,275.00", "848.93,275.00"}));
  }
}

TEST(SignalPlot, ALongSignalIsThinnedButKeepsItsSpikes) {
  Signal signal;
  for (int i = 0; i < 100'000; ++i) {
    signal.x.push_back(i);
    signal.y.push_back(i == 54'321 ? 1 : 0);
  }
  const std::vector<std::string> points = signal_points(plot_of(signal));
  const std::string floor = points[0].substr(points[0].find(','));
  EXPECT_LT(points.size(), 2000);
  EXPECT_EQ(std::ranges::count_if(
                points, [&](const std::string& point) { return !point.ends_with(floor); }),
            1);
}

}  // namespace
}  // namespace stipple::io
