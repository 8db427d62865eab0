package horn

import (
	"unsafe"

	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// The memory of things that many files count.
const (
	pointerBytes = int(unsafe.Sizeof(uintptr(0)))
	sliceBytes   = int(unsafe.Sizeof([]int(nil)))
	bindingBytes = int(unsafe.Sizeof(term.Binding{}))
	// closureBytes is a text, or another function, that has captured a few values.
	closureBytes = 8 * pointerBytes
	// stepBytes is what a traced step adds to its picture, with the functions that tell of it.
	stepBytes = int(unsafe.Sizeof(trace.Node{})) + 4*closureBytes
)

// cheapPerTick is how many elements of a slice can be copied or cleared for one unit of work.
const cheapPerTick = 16
