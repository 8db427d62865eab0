package horn

// noRecorder stands in for a recorder that is nil.
type noRecorder struct{}

func (noRecorder) Reached(_, _ *State)   {}
func (noRecorder) Expanded(*State)       {}
func (noRecorder) Refuted(*Evidence)     {}
func (noRecorder) BeginIterate(int)      {}
func (noRecorder) Derived(Derivation)    {}
func (noRecorder) Answered(Derivation)   {}
func (noRecorder) BeginDepth(int)        {}
func (noRecorder) ReachedPrefix(*Prefix) {}
func (noRecorder) Extended(*Prefix)      {}
func (noRecorder) EndDepth()             {}
