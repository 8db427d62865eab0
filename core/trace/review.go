package trace

// A Review is a list of remarks on places in a program. Its changes are *Remark.
type Review struct {
	// Remarks is in order of steps.
	Remarks []*Remark
}

// A Remark says how one place of the program fared on the query.
type Remark struct {
	Stamp
	Subject string // such as "The cut at line 3, column 14"
	// Verdict is the standing in a word or two, such as "red". A remark that judges nothing has no Standing.
	Verdict  string
	Standing Standing
	// Minor marks a remark that a long review may leave out.
	Minor bool
	// Quote is the clause, in three parts: before the place, the place itself, and after. They are nil if there is none.
	Quote [3]Text
	Says  Text
	Items []Item
}

func (r *Review) add(step int, change any) {
	remark := change.(*Remark)
	remark.Step = step
	r.Remarks = append(r.Remarks, remark)
}
