package budget

import "unsafe"

// The memory of things that many packages count.
const (
	PointerBytes = int(unsafe.Sizeof(uintptr(0)))
	SliceBytes   = int(unsafe.Sizeof([]int(nil)))
	// ClosureBytes is a text, or another function, that has captured a few values.
	ClosureBytes = 8 * PointerBytes
)

// CheapPerTick is how many elements of a slice can be read, copied or cleared for one unit of work.
const CheapPerTick = 16
