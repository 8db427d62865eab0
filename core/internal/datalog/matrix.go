package datalog

import "unsafe"

// A matrix has a bit for each ground row of a large binary relation, as far as
// its values are small. It fits a processor's cache where a hash table would
// not, and most of a closure's time goes into asking whether a row is new.
type matrix struct {
	bits [][]uint64
	rows int32 // how many of the relation's rows it has been given
}

const (
	// matrixRows is the size from which a relation has a matrix.
	matrixRows = 1024
	// matrixSide keeps a matrix within 8 MiB.
	matrixSide = 1 << 13

	lineBytes = int(unsafe.Sizeof([]uint64{}))
	bitsBytes = int(unsafe.Sizeof(uint64(0)))
)

// inMatrix reports whether a ground row is in the relation, if the matrix can tell.
func (r *Relation) inMatrix(row []Value) (has, known bool) {
	if r.Width != 2 || r.Count < matrixRows || !fitsMatrix(row) {
		return false, false
	}
	m := &r.matrix
	for ; m.rows < r.Count; m.rows++ {
		if old := r.Row(m.rows); fitsMatrix(old) {
			*r.word(old) |= 1 << (old[1] % 64)
		}
	}
	return *r.word(row)&(1<<(row[1]%64)) != 0, true
}

func fitsMatrix(row []Value) bool { return row[0] < matrixSide && row[1] < matrixSide }

// word returns the word that has a row's bit.
func (r *Relation) word(row []Value) *uint64 {
	m := &r.matrix
	if more := int(row[0]) + 1 - len(m.bits); more > 0 {
		r.Keep(lineBytes * more)
		m.bits = append(m.bits, make([][]uint64, more)...)
	}
	line := &m.bits[row[0]]
	if more := int(row[1])/64 + 1 - len(*line); more > 0 {
		r.Keep(bitsBytes * more)
		*line = append(*line, make([]uint64, more)...)
	}
	return &(*line)[row[1]/64]
}
