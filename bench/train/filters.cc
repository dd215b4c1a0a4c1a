// Trains the filters of the region means, and prints decoder/means/filters.inc.
//
// The filters shape the choices that they must then forecast. So training goes in rounds: each
// encodes random views of the training pictures with the filters so far, and learns from that.

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iostream>
#include <string>

#include "bench/train/learner.h"
#include "codec/base/colour.h"
#include "codec/base/samples.h"
#include "decoder/means/loop_filter.h"
#include "encoder/means/coder.h"
#include "tools/io/image_file.h"

namespace stipple {
namespace {

constexpr int kRounds = 24;
constexpr int kViews = 500;
constexpr int kViewSide = 128;
constexpr int kSteps = 12000;
constexpr float kFirstRate = 0.004F;
constexpr float kLeastLambda = 0.5F;
constexpr float kLambdaOctaves = 11.5F;

constexpr float kMissWeight = 1.5F;
constexpr float kMissSharpness = 4;
constexpr float kGraphicShare = 0.1F;

// A random square of a picture: shrunk, turned, mirrored, and with its channels shuffled.
Planes random_view(const Planes& picture, Random& random) {
  const int most = std::min(picture[0].width(), picture[0].height()) / kViewSide;
  const int shrink = random.below(2) == 0 ? 1 : random.between(1, most);
  const int left = random.below(picture[0].width() - shrink * kViewSide + 1);
  const int top = random.below(picture[0].height() - shrink * kViewSide + 1);
  const int turn = random.below(8);
  std::vector<int> order{0, 1, 2};
  if (random.below(2) == 0) random.shuffle(order);
  Planes view = make_planes({kViewSide, kViewSide}, 3);
  for (int channel = 0; channel < 3; ++channel) {
    const Plane& from = picture[order[channel] % picture.size()];
    for (int y = 0; y < shrink * kViewSide; ++y) {
      for (int x = 0; x < shrink * kViewSide; ++x) {
        int column = turn % 2 == 0 ? x / shrink : kViewSide - 1 - x / shrink;
        int row = turn / 2 % 2 == 0 ? y / shrink : kViewSide - 1 - y / shrink;
        if (turn >= 4) std::swap(column, row);
        view[channel].at(column, row) +=
            from.at(left + x, top + y) / static_cast<float>(shrink * shrink);
      }
    }
  }
  ThreadPool serial;
  rgb_to_opponent(view, serial);
  return view;
}

// Adds the gradient of one answer's cost in nats, and returns that cost.
float answer_loss(bool yes, float logit, float& slope) {
  const float chance = 1 / (1 + std::exp(-logit));
  slope += chance - (yes ? 1.0F : 0.0F);
  return -std::log((yes ? chance : 1 - chance) + 1e-7F);
}

// What the filters of one kind of plane learn from. Lengths are in steps.
class Lessons {
 public:
  void add_detail(const MeansStage& stage, const DetailForecast& forecast, float wanted,
                  int coefficient) {
    // Details that saw the same inputs share an example.
    const auto example = quantised(*forecast.inputs);
    if (details_.empty() ||
        !std::equal(example.rbegin(), example.rend(), detail_inputs_.rbegin())) {
      detail_inputs_.insert(detail_inputs_.end(), example.begin(), example.end());
      details_.emplace_back();
    }
    details_.back()[forecast.direction] = {
        true, coefficient, (wanted - forecast.guess) / stage.step, forecast.gain / stage.step};
  }

  void add_stage(const MeansStage& stage, const Plane& wanted) {
    for_each_filtered_cell(stage,
                           [&](const FilteredCell& cell) { add_filtered(stage, wanted, cell); });
  }

  double teach_detail(Learner& learner, float first_rate, float last_rate) const {
    const auto loss = [this](int example, const float* outputs, float* slopes) {
      float sum = 0;
      for (int k = 0; k < kDetails; ++k) {
        if (details_[example][k].exists)
          sum += detail_loss(details_[example][k], outputs + k * kDetailOutputs,
                             slopes + k * kDetailOutputs);
      }
      return sum;
    };
    return learner.learn(detail_inputs_, loss, kSteps, first_rate, last_rate);
  }

  double teach_loop_filter(Learner& learner, float first_rate, float last_rate) const {
    const auto loss = [this](int example, const float* outputs, float* slopes) {
      const Filtered& filtered = filtered_[example];
      float sum = 0;
      for (int i = 0; i < 4; ++i) {
        const float miss = filtered.gain * outputs[i] - filtered.wanted[i];
        slopes[i] = 2 * miss * filtered.gain;
        sum += miss * miss - filtered.wanted[i] * filtered.wanted[i];
      }
      return sum;
    };
    return learner.learn(filter_inputs_, loss, kSteps, first_rate, last_rate);
  }

 private:
  struct Detail {
    bool exists = false;
    int coefficient = 0;
    float wanted = 0;
    float gain = 0;
  };
  struct Filtered {
    std::array<float, 4> wanted{};
    float gain = 0;
  };

  static float detail_loss(const Detail& detail, const float* outputs, float* slopes) {
    // A small miss costs its square, and a large one the logarithm that its coefficient takes.
    const float miss = detail.gain * outputs[kShift] - detail.wanted;
    const float spread = 1 + kMissSharpness * miss * miss;
    slopes[kShift] = 2 * kMissWeight * kMissSharpness * miss * detail.gain / spread;
    float loss = kMissWeight * std::log(spread);
    loss += answer_loss(detail.coefficient != 0, outputs[kNonzeroOdds], slopes[kNonzeroOdds]);
    if (detail.coefficient == 0) return loss;
    loss += answer_loss(detail.coefficient < 0, outputs[kNegativeOdds], slopes[kNegativeOdds]);
    const int rest = std::abs(detail.coefficient) - 1;
    loss += answer_loss(rest > 0, outputs[kBeyondOneOdds], slopes[kBeyondOneOdds]);
    for (int octave = 0; rest >> octave != 0; ++octave) {
      const float fall = static_cast<float>(octave * DetailOdds::kOctaveFall) / kLogitOne;
      loss += answer_loss(rest >> (octave + 1) != 0, outputs[kBeyondTwoOdds] - fall,
                          slopes[kBeyondTwoOdds]);
    }
    return loss;
  }

  void add_filtered(const MeansStage& stage, const Plane& wanted, const FilteredCell& cell) {
    Filtered filtered{{}, cell.gain / stage.step};
    for (int i = 0; i < 4; ++i) {
      const int column = 2 * cell.x + i % 2;
      const int row = 2 * cell.y + i / 2;
      filtered.wanted[i] = (wanted.at(column, row) - stage.pixels.at(column, row)) / stage.step;
    }
    filter_inputs_.insert(filter_inputs_.end(), cell.inputs.begin(), cell.inputs.end());
    filtered_.push_back(filtered);
  }

  Learner::Examples detail_inputs_;
  std::vector<std::array<Detail, kDetails>> details_;
  Learner::Examples filter_inputs_;
  std::vector<Filtered> filtered_;
};

void encode_view(Planes view, float lambda, const FilterSet& filters,
                 std::array<Lessons, 2>& lessons) {
  const Source source{{{{kViewSide, kViewSide}, 3}}, layers_of(std::move(view))};
  const auto lessons_of = [&](const MeansStage& stage) -> Lessons& {
    return lessons[stage.guide_means == nullptr ? 0 : 1];
  };
  const MeansWatcher watcher{
      [&](int /*plane*/, const MeansStage& stage, const DetailForecast& forecast, float aim,
          int coefficient) { lessons_of(stage).add_detail(stage, forecast, aim, coefficient); },
      [&](const MeansStage& stage, const Plane& aims) {
        lessons_of(stage).add_stage(stage, aims);
      }};
  ThreadPool serial;
  std::ignore = MeansCoder(source, serial).code({lambda}, &watcher, make_chooser, filters);
}

std::vector<Planes> read_pictures(const std::filesystem::path& folder, const char* prefix) {
  std::vector<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().filename().string().starts_with(prefix)) paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  std::vector<Planes> pictures;
  pictures.reserve(paths.size());
  ThreadPool serial;
  for (const auto& path : paths)
    pictures.push_back(to_planes(io::read_image(path.string()), serial));
  return pictures;
}

template <NetworkShape kShape>
Network<kShape> network_of(const Learner& learner) {
  typename Network<kShape>::Weights weights{};
  std::ranges::copy(learner.stored(), weights.begin());
  return Network<kShape>(weights);
}

void print_weights(const char* declaration, const Learner& learner) {
  constexpr int kPerLine = 16;
  std::cout << "constexpr " << declaration << '{';
  int count = 0;
  for (const double weight : learner.stored())
    std::cout << (count++ % kPerLine == 0 ? "\n    " : " ")
              << kFilterGrain * std::lround(weight / kFilterGrain) << ',';
  std::cout << "\n};\n";
}

void train(const std::filesystem::path& folder) {
  const std::vector<Planes> photographs = read_pictures(folder, "photo-");
  const std::vector<Planes> graphics = read_pictures(folder, "graphic-");
  // Luma's detail and loop_filter, then chroma's.
  std::array<Learner, 4> learners{Learner(kDetailShape, 1), Learner(kLoopFilterShape, 2),
                                  Learner(kDetailShape, 3), Learner(kLoopFilterShape, 4)};
  FilterSet filters;
  Random random(0);
  for (int round = 0; round < kRounds; ++round) {
    std::array<Lessons, 2> lessons;
    for (int view = 0; view < kViews; ++view) {
      const std::vector<Planes>& pictures = random.unit() < kGraphicShare ? graphics : photographs;
      const float lambda = kLeastLambda * std::exp2(kLambdaOctaves * std::sqrt(random.unit()));
      encode_view(random_view(pictures[random.below(static_cast<int>(pictures.size()))], random),
                  lambda, filters, lessons);
    }
    const auto rate = [](int done) {
      return kFirstRate * static_cast<float>(kRounds - done) / static_cast<float>(kRounds);
    };
    std::array<double, 4> losses{};
    ThreadPool(0).run(4, [&](int i) {
      losses[i] = i % 2 == 0
                      ? lessons[i / 2].teach_detail(learners[i], rate(round), rate(round + 1))
                      : lessons[i / 2].teach_loop_filter(learners[i], rate(round), rate(round + 1));
    });
    filters = {{network_of<kDetailShape>(learners[0]), network_of<kLoopFilterShape>(learners[1])},
               {network_of<kDetailShape>(learners[2]), network_of<kLoopFilterShape>(learners[3])}};
    std::cerr << "round " << round + 1 << ", losses";
    for (const double loss : losses) std::cerr << ' ' << loss;
    std::cerr << '\n';
  }
  std::cout << "// Written by bench/train/filters.cc.\n";
  print_weights("DetailNetwork::Weights kPlainDetail", learners[0]);
  print_weights("LoopFilterNetwork::Weights kPlainLoopFilter", learners[1]);
  print_weights("DetailNetwork::Weights kGuidedDetail", learners[2]);
  print_weights("LoopFilterNetwork::Weights kGuidedLoopFilter", learners[3]);
}

}  // namespace
}  // namespace stipple

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: train_filters FOLDER_OF_TRAINING_IMAGES > filters.inc\n";
    return 2;
  }
  stipple::train(argv[1]);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "train_filters: " << error.what() << '\n';
  return 1;
}
