package horn

import (
	"unsafe"

	"fixlab/core/internal/term"
)

const bindingBytes = int(unsafe.Sizeof(term.Binding{}))
