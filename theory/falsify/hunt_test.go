package falsify

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/claimtest"
	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// checking returns a claim whose monitor is the given function.
func checking(check func(claim.Constants, *algo.Iteration) claim.Check) claim.Claim {
	return claim.Claim{ID: "mine", Monitor: func(c claim.Constants) claim.Monitor {
		return claim.MonitorFunc(func(it *algo.Iteration) claim.Check { return check(c, it) })
	}}
}

// failingIf returns a claim that fails where the condition is true.
func failingIf(fails func(claim.Constants, *algo.Iteration) bool) claim.Claim {
	return checking(func(c claim.Constants, it *algo.Iteration) claim.Check { return claim.That("so", !fails(c, it)) })
}

func always(claim.Constants, *algo.Iteration) bool { return true }
func never(claim.Constants, *algo.Iteration) bool  { return false }

// begun returns a hunt with one worker, in which the flags are fixed.
func begun(t *testing.T, c claim.Claim, flags string) *hunt {
	t.Helper()
	h, err := Hunt{Claim: c, Base: specOf(t, flags), Workers: 1}.begin()
	require.NoError(t, err)
	return h
}

func cancelled(t *testing.T) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	return ctx
}

func TestAHuntThatMakesNoSenseIsRefused(t *testing.T) {
	for _, c := range []struct {
		change func(*Hunt)
		// want is empty if the hunt is valid.
		want string
	}{
		{func(h *Hunt) { h.Claim.Monitor = nil }, "mine is not about single steps or paths"},
		{func(h *Hunt) { h.Claim.Algorithms = []algo.Algorithm{algo.Alg51} }, "not about Algorithm 3.1, but about 5.1"},
		{func(h *Hunt) { h.Claim.Algorithms = []algo.Algorithm{} }, ""},
		{func(h *Hunt) { h.Effort = 1000 }, ""},
		{func(h *Hunt) { h.Effort = 1000.5 }, "effort (1000.5) must be"},
		{func(h *Hunt) { h.Effort = -0.01 }, "effort (-0.01) must be"},
		{func(h *Hunt) { h.Effort = math.NaN() }, "effort (NaN) must be"},
		{func(h *Hunt) { h.Workers = -1 }, "workers (-1) 0 or more"},
		{func(h *Hunt) { h.Base.P = 2 }, "p must be"},
		{func(h *Hunt) { h.Base.Dim = experiment.MaxDenseDim + 1 }, "need the Hessian"},
	} {
		h := Hunt{Claim: failingIf(never), Base: specOf(t, "--problem hill --dim 1")}
		c.change(&h)
		if c.want == "" {
			assert.NoError(t, h.Validate())
			continue
		}
		assert.ErrorContains(t, h.Validate(), c.want)
		_, err := h.Run(t.Context())
		assert.ErrorContains(t, err, c.want)
	}
}

func TestConstantsAreEstimatedOnlyIfTheyAreMissingAndMayBeRead(t *testing.T) {
	const formula = "--objective x^2 --x0 1"
	assert.True(t, begun(t, failingIf(never), formula).estimates)
	assert.False(t, begun(t, failingIf(never), "--problem saddle").estimates)
	assert.True(t, begun(t, huntFor(t, "", "h <= kappa_lg").Claim, formula).estimates)
	assert.False(t, begun(t, huntFor(t, "", "h <= gamma").Claim, formula).estimates)
}

// The standard search has 100 rounds of 60 setups, and a tenth of them if constants are estimated.
func TestTheEffortSetsTheNumberOfSetups(t *testing.T) {
	for _, c := range []struct {
		flags  string
		effort float64
		want   []int
	}{
		{"--problem saddle", 0.02, []int{60, 60}},
		{"--problem saddle", 0.0201, []int{60, 60, 60}},
		{"--objective x^2 --x0 1", 0.1, []int{60}},
		{"--objective x^2 --x0 1", 0.101, []int{60, 60}},
	} {
		var groups []int
		h := Hunt{Claim: failingIf(never), Base: specOf(t, c.flags+" --iterations 1"), Effort: c.effort}
		h.Progress = func(setups int) { groups = append(groups, setups) }
		outcomeOf(t, h)
		assert.Equal(t, c.want, groups, "%+v", c)
	}
}

func TestAHuntHasTheStandardEffortAndEveryCoreByDefault(t *testing.T) {
	cores := runtime.GOMAXPROCS(0)
	h, err := Hunt{Claim: failingIf(never), Base: specOf(t, "--problem saddle")}.begin()
	require.NoError(t, err)
	assert.InDelta(t, 1, h.Effort, 0)
	assert.Equal(t, []int{cores, cores}, []int{h.Workers, runtime.GOMAXPROCS(0)})
}

func TestASearchEndsOnceItHasDoneItsShareOfWork(t *testing.T) {
	for done, want := range map[float64]int64{1_999_999: 60, 2_000_000: 0} {
		h := begun(t, failingIf(never), "--problem saddle --iterations 1")
		h.Effort = 0.5
		h.log.work = done
		_, err := h.search(t.Context())
		require.NoError(t, err)
		assert.Equal(t, want, h.log.total.setups)
	}
}

func TestTheFirstRoundBeginsWithThirtyPlainShapesAtMost(t *testing.T) {
	for flags, plain := range map[string]int{"": 30, "--problem hill": 5} {
		h := begun(t, failingIf(never), flags)
		for i, c := range h.generation(0) {
			assert.Equal(t, i < plain, c.shape == i && c.run == 0, i)
			assert.Equal(t, i >= plain, c.spec.NoStall, i)
		}
	}
}

// No draw changes the tolerance, so it marks the variations of an elite candidate.
func TestEveryOtherCandidateVariesOneOfTheElite(t *testing.T) {
	h := begun(t, failingIf(never), "--problem saddle")
	marked := trial{candidate: h.space.plain(0)}
	marked.spec.Tol = 1
	h.byNearness = []trial{marked}
	for i, c := range h.generation(1) {
		assert.Equal(t, i%2 == 0, c.spec.Tol == 1, i)
	}
}

func TestAnEliteHasTheBestTrialOfEachOfTheEightBestProblems(t *testing.T) {
	var elite []trial
	enter := func(problem string, use float64, run int) (names string) {
		entrant := trial{candidate: candidate{spec: experiment.Spec{Problem: problem}, run: run}, use: use}
		if use > 1 {
			entrant.violation = claim.That("so", false)
		}
		elite = admit(elite, entrant, func(t trial) float64 { return t.use })
		for _, member := range elite {
			names += fmt.Sprint(member.spec.Problem, member.run)
		}
		return names
	}
	assert.Empty(t, enter("a", 0, 1))
	assert.Empty(t, enter("a", 2, 1))
	assert.Equal(t, "a1", enter("a", 0.01, 1))
	assert.Equal(t, "a1", enter("a", 0.009, 2))
	assert.Equal(t, "a3", enter("a", 0.01, 3), "a tie moves the search on")
	for _, problem := range "bcdefg" {
		enter(string(problem), 0.5, 1)
	}
	assert.Equal(t, "h1b1c1d1e1f1g1a3", enter("h", 0.6, 1))
	assert.Equal(t, "h1b1c1d1e1f1g1i1", enter("i", 0.1, 1))
}

func TestAHuntEndsWithItsContextAtAnyStage(t *testing.T) {
	// The monitor that is made at that count cancels: one in the search, its last one, and one in the shrinking.
	for _, count := range []int{2, 61, 62} {
		ctx, cancel := context.WithCancel(t.Context())
		c, made := failingIf(always), 0
		h := Hunt{Claim: c, Base: specOf(t, "--problem saddle"), Workers: 1}
		h.Claim.Monitor = func(constants claim.Constants) claim.Monitor {
			made++
			if made == count {
				cancel()
			}
			return c.Monitor(constants)
		}
		o, err := h.Run(ctx)
		assert.ErrorIs(t, err, context.Canceled)
		assert.Nil(t, o)
		assert.Equal(t, count, made, "no more runs are begun")
		cancel()
	}
}

func TestNoVerdictIsGivenOnSetupsThatLackAnAssumption(t *testing.T) {
	for _, fails := range []func(claim.Constants, *algo.Iteration) bool{always, never} {
		h := Hunt{Claim: failingIf(fails), Base: specOf(t, "--problem slope --iterations 3"), Effort: 0.01}
		h.Claim.Assumes = []claim.Assumption{claim.BoundedBelow}
		o := outcomeOf(t, h)
		assert.Equal(t, claim.Inconclusive, o.Verdict)
		assert.Contains(t, o.Reason, "unbounded below")
	}
}

// With ‖g‖ = η₂δ the radius grows, so the first claim is false. The second is the same without that case.
func TestAClaimThatFailsOnlyWhereItsHypothesisIsATieDoesNotHold(t *testing.T) {
	for when, want := range map[string]claim.Verdict{
		"g <= eta2*delta": claim.Inconclusive,
		"g < eta2*delta":  claim.Holds,
	} {
		h := huntFor(t, when, "delta_next < delta", "--problem", "sphere", "--x0", "1", "--iterations", "20")
		h.Effort = 0.01
		assert.Equal(t, want, outcomeOf(t, h).Verdict, when)
	}
}

func TestBothElitesAreKept(t *testing.T) {
	h := begun(t, huntFor(t, "k >= 1", "k <= 4").Claim, "--problem hill --dim 1 --iterations 2")
	h.Effort = 0.01
	_, err := h.search(t.Context())
	require.NoError(t, err)
	assert.Len(t, h.byUse, 1)
	assert.Len(t, h.byNearness, 1)
}

func TestRecordedHunts(t *testing.T) {
	for name, then := range map[string]string{"holds": "rho <= 1.25", "violated": "rho >= 0.5"} {
		t.Run(name, func(t *testing.T) {
			h := huntFor(t, "good and accepted", then, "--problem", "sphere", "--noise", "0", "--iterations", "10")
			h.Effort = 0.02
			o := outcomeOf(t, h)
			recorded.Check(t, fmt.Sprintf("run %d of %s\n%s", o.Run, flagsOf(*o.Spec), claimtest.Finding(o.Finding)))
		})
	}
}
