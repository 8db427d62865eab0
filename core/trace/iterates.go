package trace

// Iterates returns the table itself. Through it, a picture that embeds a table counts as one.
func (t *Table) Iterates() *Table { return t }

// TableOf returns the table that a picture is or embeds, or nil.
func TableOf(picture any) *Table {
	if p, ok := picture.(interface{ Iterates() *Table }); ok {
		return p.Iterates()
	}
	return nil
}
