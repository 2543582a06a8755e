package noisy

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func TestARunHasCollapsedIfItsRadiusIsTinyAndItsGradientIsNot(t *testing.T) {
	row := oneRow(func(e *claim.Env) claim.Row { return collapses(e, suite.Flags(e, hiding)) })
	for _, c := range []struct {
		radius, gradient float64
		measured         string
		want             claim.Verdict
	}{
		{radius: 0.99e-60, gradient: 1.01e-9, measured: "2 of 2", want: claim.FailsAsPredicted},
		{radius: 1e-60, gradient: 1.01e-9, measured: "0 of 2", want: claim.Inconclusive},
		{radius: 0.99e-60, gradient: 1e-9, measured: "0 of 2", want: claim.Inconclusive},
	} {
		o := claim.Options{Effort: rigged.EffortFor(2, 100)}
		f := rig(t, row, o, 0, fromRadius(c.radius), rigged.Start(c.gradient))
		assert.Equal(t, c.want, f.Verdict, c)
		assert.Equal(t, c.measured, f.Rows[0].Measured, c)
	}
}

func TestOnlyAFindingThatPassesSaysThatAllCollapse(t *testing.T) {
	o := claim.Options{Effort: rigged.OneRun}
	assert.Equal(t, "all collapse", rig(t, checkCollapse, o, 50, fromRadius(1e-70)).Measured)
	assert.Equal(t, "no exception", rig(t, checkCollapse, o, 50, fromRadius(1e-30)).Measured)
}

// Here ∇f = (6, 8), and τ is a quarter of its norm.
func TestTheEndOfARunIsJudgedByTheGradient(t *testing.T) {
	s := claim.Scenario{Setup: algo.Setup{Problem: problem.Quadratic(2, 4)}}
	assert.InEpsilon(t, 10, gradientAt(s, algo.Result{X: []float64{6, 2}}), 1e-15)
}
