package falsify

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// huntFor returns a small hunt. The flags are fixed.
func huntFor(t *testing.T, when, then string, flags ...string) Hunt {
	c, err := Statement{When: when, Then: then}.Claim()
	require.NoError(t, err)
	base, err := experiment.Parse(flags...)
	require.NoError(t, err)
	h := Hunt{Claim: c, Base: base, Seed: 1, Effort: 0.03}
	for i := 0; i < len(flags); i += 2 {
		h.Fixed = append(h.Fixed, flags[i][2:])
	}
	return h
}

func outcomeOf(t *testing.T, h Hunt) *Outcome {
	o, err := h.Run(t.Context())
	require.NoError(t, err)
	return o
}

// lemma is the statement of a lemma about one step, with its constant multiplied by the number BOLD.
type lemma struct{ algorithm, when, then string }

var lemmas = map[string]lemma{
	"3.1": {"3.1", "delta_next >= delta", "f - f_next >= BOLD*eta1/2*eta2*min(eta2/kappa_bhm, 1)*delta^2"},
	"3.2": {"3.1", "good and delta <= min(g/kappa_bhm, BOLD*(1-eta1)*g/(4*kappa_ef))", "rho >= eta1"},
	"5.4": {"5.1", "delta_next >= delta", "f - f_next >= BOLD*eta1/2*eta2*min(eta2, 1, delta)*delta^2"},
	"5.5": {
		"5.1",
		"good and delta <= tau_model and max(delta, delta^2) <= BOLD*(1-eta1)*tau_model/(4*kappa_ef)",
		"rho >= eta1",
	},
}

func (l lemma) hunt(t *testing.T, boldness string) Hunt {
	bold := strings.NewReplacer("BOLD", boldness)
	return huntFor(t, bold.Replace(l.when), bold.Replace(l.then), "--algorithm", l.algorithm)
}

func TestLemmasStandAndFallWhenTooBold(t *testing.T) {
	for name, l := range lemmas {
		assert.Equal(t, claim.Holds, outcomeOf(t, l.hunt(t, "1")).Verdict, name)
		bold := l.hunt(t, "8")
		bold.Effort = 1
		assert.Equal(t, claim.Violated, outcomeOf(t, bold).Verdict, name)
	}
}

// Each of these is true, and false if it is evaluated in plain float64.
func TestRoundingIsNoCounterexample(t *testing.T) {
	for _, c := range [][]string{
		{"accepted", "f_next < f"},
		{"accepted", "f - f_next == rho*predicted"},
		{"", "delta_next >= delta0/gamma^(k+1) and step <= delta"},
		{"", "sum(f - f_next) <= greatest(f) - f_next"},
		{"", "abs(grad_next - grad) <= kappa_lg*step"},
		{"good and accepted", "grad_next != grad", "--problem", "sphere", "--noise", "0", "--delta0", "1e-20"},
		{"not good", "not accepted", "--problem", "sphere", "--bad", "orthogonal", "--accept", "rho > 0", "--noise", "0"},
	} {
		o := outcomeOf(t, huntFor(t, c[0], c[1], c[2:]...))
		assert.Equal(t, claim.Holds, o.Verdict, "%v: %s", c, o.Reason)
	}
}

func TestAnExactTieRefutesAStrictInequality(t *testing.T) {
	o := outcomeOf(t, huntFor(t, "", "delta_next < gamma*delta"))
	require.Equal(t, claim.Violated, o.Verdict)
	assert.Equal(t, []string{"--dim", "1", "--iterations", "1"}, o.Violation.Flags)
	assert.Equal(t, []float64{10}, o.X)
}

// The first claim is true and the second is false at ‖g‖ = η₂δ. Rounding hides the difference, so neither may hold.
func TestAStrictInequalityThatMeetsATieIsInconclusive(t *testing.T) {
	for _, c := range [][]string{
		{"good", "rho < 1", "--problem", "sphere", "--noise", "0", "--model", "linear"},
		{"delta_next > delta", "g > eta2*delta", "--problem", "sphere", "--x0", "1", "--noise", "0", "--delta0", "1", "--eta2", "1"},
	} {
		o := outcomeOf(t, huntFor(t, c[0], c[1], c[2:]...))
		assert.Equal(t, claim.Inconclusive, o.Verdict, c)
		assert.Contains(t, o.Reason, "equal to rounding", c)
	}
}

func TestOnlyTheProblemsThatDecidedAnythingHaveAVerdict(t *testing.T) {
	for _, then := range []string{"delta <= delta_max", "delta < 1e-3 or f > -1.5"} {
		o := outcomeOf(t, huntFor(t, "f < 0", then))
		decided := 0
		for _, row := range o.Rows {
			if row.Verdict != "" {
				decided++
				assert.Equal(t, o.Verdict, row.Verdict, row)
				assert.Positive(t, row.Checked, row)
			}
		}
		assert.Positive(t, decided, then)
		assert.Less(t, decided, len(o.Rows), "%s: most problems are never negative", then)
	}
}

func TestTheFirstSetupCanBeTheCounterexample(t *testing.T) {
	h := huntFor(t, "", "false")
	first := outcomeOf(t, h)
	require.Equal(t, claim.Violated, first.Verdict)
	assert.Less(t, first.Runs, int64(200), "the hunt went on after every setup of its first round had failed")
}

func TestAFailureIsSeenBelowFloat64(t *testing.T) {
	// On the sphere a linear model's step lowers f by gδ − δ²/2.
	h := huntFor(t, "accepted and delta < 1e-400", "f - f_next >= 1.001*g*delta",
		"--problem", "sphere", "--delta0", "1e-300", "--gamma", "1e30", "--p", "0.3")
	assert.Equal(t, claim.Violated, outcomeOf(t, h).Verdict)
}

func TestWhatIsNotShownIsInconclusive(t *testing.T) {
	for reason, c := range map[string][]string{
		"never held":          {"delta > delta_max", "false"},
		"could be decided":    {"", "2*(g - grad) < 0", "--p", "1", "--noise", "0"},
		"equal to rounding":   {"accepted", "f - f_next > rho*predicted"},
		"was undefined":       {"", "sqrt(f - 1) >= 0"},
		"kappa_bhm was not":   {"", "h <= kappa_bhm", "--bad", "huge", "--p", "0.5"},
		"estimated constants": {"", "grad <= kappa_bfg/1e9", "--objective", "x^2", "--x0", "1"},
		"ended in an error":   {"", "true", "--next-radius", "delta - 0.3"},
	} {
		o := outcomeOf(t, huntFor(t, c[0], c[1], c[2:]...))
		assert.Equal(t, claim.Inconclusive, o.Verdict, c)
		assert.Contains(t, o.Reason, reason)
	}
}

func TestGivenFlagsAreFixedAndWorkersChangeNothing(t *testing.T) {
	h := huntFor(t, "delta_next > delta", "f - f_next >= 0.01*delta^2", "--bad", "flip", "--dim", "3")
	h.Workers = 1
	alone := outcomeOf(t, h)
	h.Workers = 5
	together := outcomeOf(t, h)
	require.Equal(t, claim.Violated, alone.Verdict)
	assert.Equal(t, alone.Finding, together.Finding)
	assert.Equal(t, "flip", alone.Spec.Bad)
	assert.Len(t, alone.X, 3)
	assert.NotContains(t, alone.Searched, "bad")
}

// Fewer than one random draw in a million has three parameters this near to given values, so only a guided search finds this.
func TestClosenessGuidesTheHuntOfAMonitor(t *testing.T) {
	needle := func(c claim.Constants) claim.Monitor {
		miss := max(c.Eta1/0.7, 0.7/c.Eta1) * max(c.Eta2/30, 30/c.Eta2) * max(c.Grow/4, 4/c.Grow)
		return claim.MonitorFunc(func(*algo.Iteration) claim.Check { return claim.AtMost("far from the needle", 1.03, miss) })
	}
	h := Hunt{Claim: claim.Claim{ID: "needle", Monitor: needle}, Base: experiment.Default(), Seed: 1}
	h.Base.Iterations = 1
	o := outcomeOf(t, h)
	require.Equal(t, claim.Violated, o.Verdict)
	assert.Equal(t, []string{"--dim", "1", "--gamma", "4", "--eta1", "0.7", "--eta2", "30", "--iterations", "1"}, o.Violation.Flags)
}

// A name that a rule does not know must be explained, and not be called unknown.
func TestARuleKnowsOrRefusesEachVariable(t *testing.T) {
	for _, v := range variables() {
		spec := experiment.Default()
		spec.NextMemory = v.Name
		_, err := spec.Setup()
		if err != nil {
			assert.ErrorContains(t, err, "is for claims")
		}
	}
}
