package term

import "math"

// A Float is a floating-point number. Only Prolog has them. Two are the same
// term when they have the same bits: 0.0 and -0.0 differ, and NaN equals itself.
type Float struct {
	value float64
	hash  uint32
}

// A String is one of Prolog's strings, which is not the atom with the same text.
type String struct {
	value string
	hash  uint32
}

// NewFloat returns the float x.
func NewFloat(x float64) *Float {
	if math.IsNaN(x) {
		x = math.NaN()
	}
	bits := math.Float64bits(x)
	return &Float{value: x, hash: mix(mix(4, uint32(bits)), uint32(bits>>32)) | 1}
}

// NewString returns the string with the given text.
func NewString(text string) *String {
	h := uint32(5)
	for i := range len(text) {
		h = mix(h, uint32(text[i]))
	}
	return &String{value: text, hash: h | 1}
}

// Value returns the number.
func (f *Float) Value() float64 { return f.value }

// Value returns the text.
func (s *String) Value() string { return s.value }

// Hash implements Term.
func (f *Float) Hash() uint32 { return f.hash }

// Hash implements Term.
func (s *String) Hash() uint32 { return s.hash }

// sameConstant reports whether a and b are equal numbers or equal strings.
func sameConstant(a, b Term) bool {
	switch a := a.(type) {
	case *Num:
		n, ok := b.(*Num)
		return ok && a.equal(n)
	case *Float:
		f, ok := b.(*Float)
		return ok && math.Float64bits(a.value) == math.Float64bits(f.value)
	case *String:
		s, ok := b.(*String)
		return ok && a.hash == s.hash && a.value == s.value
	}
	return false
}
