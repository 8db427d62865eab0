// Package linear is the place of first-order linear logic, which has no views yet.
package linear

import "fixlab/core/internal/engine"

// System is first-order linear logic.
var System engine.System
