package linear

import (
	"errors"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/systems/linear/proofcheck"
)

// RefuseAllProofs replaces the checker until the test ends.
func RefuseAllProofs(t *testing.T) {
	checkProof = func(*budget.Meter, []proofcheck.Clause, proofcheck.Formula, []proofcheck.Step) error {
		return errors.New("refused")
	}
	t.Cleanup(func() { checkProof = proofcheck.Check })
}
