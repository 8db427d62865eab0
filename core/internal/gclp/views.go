// Package gclp is the place of Γ-clp, which has no views yet.
package gclp

import "fixlab/core/internal/engine"

// System is Γ-clp.
var System engine.System
