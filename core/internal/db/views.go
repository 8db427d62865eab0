// Package db is the place of HH¬(C), which has no views yet.
package db

import "fixlab/core/internal/engine"

// System is HH¬(C).
var System engine.System
