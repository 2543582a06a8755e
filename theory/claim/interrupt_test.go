package claim_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestAnInterruptedCheckMayRelyOnRunsThatWereNeverMade(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	careless := claim.Claim{ID: "careless", Check: func(e *claim.Env) claim.Finding {
		cancel()
		var ends []algo.Result
		keep := montecarlo.Options{Each: func(_ int, r algo.Result) { ends = append(ends, r) }}
		e.Summarize(e.Scenario("sphere", sphere(10)), 5, keep)
		return claim.Finding{Checked: ends[0].Iterations}
	}}
	options := claim.Options{Workers: 1, Each: func(r claim.Report) { t.Error(r.ID, "is not finished") }}
	late := claim.Claim{ID: "late", Check: func(*claim.Env) claim.Finding { return claim.Finding{} }}
	_, err := claim.Verify(ctx, []claim.Claim{careless, late}, 1, options)
	assert.ErrorIs(t, err, context.Canceled)
}
