"""Whole commands of stipple beside those of other codecs. bench/speed runs it."""
