package check

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// The monitor itself meets its forged records in package paper.
func TestTheRadiusIsDrawnBesideTheLargestThatPassesItsTest(t *testing.T) {
	rigged.Env(t, claim.Options{Tamper: rigged.Always(model.Heads)}, func(e *claim.Env) {
		plot := RadiusTestFigure("--dim 1 --x0 1000 --eta2 10 --delta0 0.1", "‖g‖")(e)
		assert.InDelta(t, -1, plot.Series[0].Y[0], 1e-12, "log₁₀ δ₀")
		assert.InDelta(t, 2, plot.Series[1].Y[0], 1e-12, "log₁₀(‖g‖/η₂)")
	})
}
