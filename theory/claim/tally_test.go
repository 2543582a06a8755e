package claim_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// once checks a single case.
func once(t *testing.T, check claim.Check) claim.Finding {
	t.Helper()
	return monitor(t, 1, func(k float64) claim.Check {
		if k > 0 {
			return claim.NotApplicable()
		}
		return check
	})
}

func TestASingleCaseDecidesItsRowButOnlyAViolationDecidesTheFinding(t *testing.T) {
	held := once(t, claim.That("true", true))
	assert.Equal(t, claim.Holds, held.Rows[0].Verdict)
	assert.Equal(t, claim.Inconclusive, held.Verdict)
	assert.Equal(t, "A single exception among the cases would have been found.", held.Power)
	assert.Empty(t, held.Figures, "there is no ratio to draw")

	broken := once(t, claim.AtMost("a ≤ b", 1.05, 1))
	assert.Equal(t, claim.Violated, broken.Verdict)
	assert.Equal(t, "1 violated", broken.Measured)
	assert.NotContains(t, broken.Power, "a ≤ b", "a bound that is refuted has no sharpness")

	assert.Equal(t, "With no case, no error could be found.", once(t, claim.NotApplicable()).Power)
}

func TestTheShareOfABoundIsRoundedDownToAPercent(t *testing.T) {
	for use, want := range map[float64]string{
		0.0099:             "under 1 %",
		0.01:               "1 %",
		0.1:                "10 %",
		0.29 - 1.05e-8:     "28 %",
		0.29:               "29 %", // In float64, 100·0.29 is below 29.
		1 + claim.Rounding: "100 %",
	} {
		f := once(t, claim.AtMost("a ≤ b", use, 1))
		assert.Equal(t, want+" of bound", f.Measured)
		assert.Contains(t, f.Power, "That was "+want+" for “a ≤ b”.")
		assert.Len(t, f.Figures, 1)
	}
}

func TestThePowerHasRoomForFiveInequalitiesOfACaseAndEightInAll(t *testing.T) {
	var joined claim.Check
	for i := range 6 {
		joined = joined.And(claim.AtMost(fmt.Sprint(i), 1, 2))
	}
	assert.Equal(t, 5, strings.Count(once(t, joined).Power, "50 %"))

	tenInTurn := monitor(t, 1, func(k float64) claim.Check { return claim.AtMost(fmt.Sprint(k), 1, 2) })
	assert.Equal(t, 8, strings.Count(tenInTurn.Power, "50 %"))
}

func TestEachCaseIsDrawnInTheBarOfItsRatio(t *testing.T) {
	ratios := []float64{0, 0.01, 0.51, 0.51, 0.51, 0.96, 0.99, 1, 1.001, 50}
	f := monitor(t, 2, func(k float64) claim.Check { return claim.AtMost("a ≤ b", ratios[int(k)], 1) })
	bars := f.Figures[0].Series[0]
	heights := map[string]float64{}
	for i, height := range bars.Y {
		if height != 0 {
			heights[fmt.Sprintf("%.4f", bars.X[i])] = height
		}
	}
	assert.Equal(t, map[string]float64{"0.0125": 4, "0.5125": 6, "0.9625": 2, "0.9875": 4, "1.0125": 4}, heights)
	assert.Greater(t, f.Figures[0].Y.Max, 6.0)
	assert.Equal(t, f.Figures[0].Y.Max, f.Figures[0].Series[1].Y[1], "the line of the bound reaches the top")
}

// doubting is a monitor that finds no fault, and has the given doubt.
type doubting string

func (doubting) Check(*algo.Iteration) claim.Check { return claim.That("true", true) }
func (d doubting) Doubt() string                   { return string(d) }

func TestADoubtInOneScenarioKeepsAClaimFromHolding(t *testing.T) {
	doubtSmallRadii := func(c claim.Constants) claim.Monitor {
		if c.Delta0 < 1 {
			return doubting("it tied")
		}
		return doubting("")
	}
	small := sphere(100)
	small.Method.Delta0 = 0.5
	f := verify(t, claim.Options{}, func(e *claim.Env) claim.Finding {
		return e.Monitor(doubtSmallRadii, 10, e.Scenario("small", small), e.Scenario("usual", sphere(100)))
	})
	assert.Equal(t, claim.Inconclusive, f.Verdict)
	assert.Equal(t, "it tied", f.Reason)
	assert.Equal(t, claim.Inconclusive, f.Rows[0].Verdict)
	assert.Equal(t, claim.Holds, f.Rows[1].Verdict)
}
