#pragma once

#include <iostream>
#include <string>
#include <vector>

#include "tools/io/number_text.h"

// Tables in Markdown, on standard output.

namespace stipple::speed {

inline void heading(const std::vector<std::string>& cells) {
  std::cout << "\n|";
  for (const std::string& cell : cells) std::cout << ' ' << cell << " |";
  std::cout << "\n|---|";
  for (std::size_t i = 1; i < cells.size(); ++i) std::cout << "--:|";
  std::cout << std::endl;
}

inline void row(const std::string& title, const std::vector<double>& figures) {
  std::cout << "| " << title << " |";
  for (const double figure : figures)
    std::cout << ' ' << io::fixed(figure, figure < 100 ? 2 : 0) << " |";
  std::cout << std::endl;
}

}  // namespace stipple::speed
