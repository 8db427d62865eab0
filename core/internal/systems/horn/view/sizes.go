package view

import "unsafe"

// The memory of things that many files count.
const (
	pointerBytes = int(unsafe.Sizeof(uintptr(0)))
	sliceBytes   = int(unsafe.Sizeof([]int(nil)))
	// closureBytes is a text, or another function, that has captured a few values.
	closureBytes = 8 * pointerBytes
)

// cheapPerTick is how many elements of a slice can be copied or cleared for one unit of work.
const cheapPerTick = 16
