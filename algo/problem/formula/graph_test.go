package formula

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// nodeOf adds a formula in two variables to the graph.
func nodeOf(t *testing.T, g *graph, text string) ref {
	t.Helper()
	r, _, err := build(g, text, 2)
	require.NoError(t, err, text)
	return r
}

func TestEqualExpressionsAreStoredOnce(t *testing.T) {
	for _, keepsRange := range []bool{false, true} {
		g := newGraph()
		g.keepsRange = keepsRange
		for text, same := range map[string]string{
			"x+y": "y+x", "x*y": "y*x", "y*3": "3*y", "x+0": "x", "x-0": "x", "1*y": "y", "y/1": "y", "0*x": "0",
			"x+x": "2*x", "max(x,x)": "x", "2*(3*x)": "6*x", "x^0": "1", "x^1": "x", "x^2": "x*x", "x^-1": "1/x",
			"x^16": "x^8*x^8", "x^-16": "1/x^16", "x^5": "x^2*x^3", "-0": "0", "x^y": "exp(y*log(x))",
			"(7-1)/(1+2)*max(2,3)*cos(0)": "6", "0*5": "0", "5*0": "0", "0/5": "0", "1e-310+1e-310": "2e-310",
		} {
			assert.Equal(t, nodeOf(t, g, same), nodeOf(t, g, text), text)
		}
	}
}

func TestADerivativeSharesItsPartsWithTheFormula(t *testing.T) {
	for text, derivative := range map[string]string{
		"sin(x)": "cos(x)", "cos(x)": "-sin(x)", "sinh(x)": "cosh(x)", "cosh(x)": "sinh(x)", "exp(x)": "exp(x)",
		"tan(x)": "1+tan(x)^2", "log(x)": "1/x", "x^2.5": "2.5*x^1.5", "5": "0", "0": "0",
	} {
		g := newGraph()
		partials := g.gradient(nodeOf(t, g, text), 2)
		assert.Equal(t, []ref{nodeOf(t, g, derivative), g.zero}, partials, text)
	}
}

func TestConstantsOfADerivativeAreNotFoldedBeyondFloat64(t *testing.T) {
	g := newGraph()
	g.keepsRange = true
	for _, r := range []ref{
		g.mul(g.constant(1e200), g.constant(1e200)),
		g.div(g.constant(1e-200), g.constant(1e200)),
		g.mul(g.constant(0.1), g.constant(1e-307)),
		g.mul(g.constant(1e-307), g.constant(0.1)),
	} {
		x, folded := g.valueOf(r)
		assert.False(t, folded, x)
	}
	assert.InEpsilon(t, 1e-100, slopeAt(compiled(t, "1e300*x/1e200/1e200"), 1), 1e-14)
	assert.InEpsilon(t, 1e-100, compiled(t, "1e-200*(1e-200*x)").Value([]float64{1e300}), 1e-14)
}

func TestAConstantBaseMayBeZeroOrSmall(t *testing.T) {
	assert.InEpsilon(t, 0.0025, compiled(t, "0.05^x").Value([]float64{2}), 1e-14)
	assert.Zero(t, compiled(t, "0^x").Value([]float64{2}))
}

func TestExactlyOneBranchIsChosen(t *testing.T) {
	for lead, want := range map[float64][2]float64{-0.05: {0, 7}, 0: {7, 0}, 0.05: {7, 0}} {
		assert.Equal(t, want, [2]float64{opWhen.apply(lead, 7), opUnless.apply(lead, 7)}, lead)
	}
	assert.True(t, math.IsNaN(opWhen.apply(math.NaN(), 7)) && math.IsNaN(opUnless.apply(math.NaN(), 7)))
}

func TestAProgramHasOnlyTheOperationsThatItsOutputsNeed(t *testing.T) {
	g := newGraph()
	nodeOf(t, g, "sin(cos(x))")
	assert.Len(t, g.compile(2, nodeOf(t, g, "x*y+1")).code, 2)
}

func TestAHessianOfMoreThanAMillionOperationsGoesByRows(t *testing.T) {
	g := newGraph()
	gradient := g.gradient(nodeOf(t, g, "x*y"), 2) // Its Hessian adds no node.
	filled := make([]node, 1_000_000, 1_000_100)
	copy(filled, g.nodes)
	g.nodes = filled
	assert.False(t, g.compileHessian(gradient).byRows)
	g.constant(7)
	assert.True(t, g.compileHessian(gradient).byRows)
}
