// Package hh is the place of HH(C), which has no views yet.
package hh

import "fixlab/core/internal/engine"

// System is HH(C).
var System engine.System
