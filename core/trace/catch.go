package trace

import "fixlab/core/internal/budget"

// Catch calls f, which reads events or pictures. Their texts and other closures work
// only when they are read, and may then reach a limit, such as that on nesting. Catch
// returns the name of the limit that ended f, or "" if it finished.
func Catch(f func()) (limit string) { return string(budget.Catch(f)) }
