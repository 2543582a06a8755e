package martingale

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheMeanTravelIsTheSumOfTheMeanSteps(t *testing.T) {
	for _, travel := range []Travel{{P: 0.1, Gamma: 2}, {P: 0.33, Gamma: 2}, {P: 0.2, Gamma: 3}} {
		sum := 0.0
		for radius := 1.0; radius > 1e-17; {
			sum += travel.P * radius
			radius *= travel.P*travel.Gamma + (1-travel.P)/travel.Gamma
		}
		assert.InEpsilon(t, sum, travel.Mean(), 1e-10)
		assert.InDelta(t, 1, travel.moment(travel.Exponent()), 1e-14)
	}
	for gamma := 1.25; gamma < 10; gamma += 0.25 {
		assert.Equal(t, math.Inf(1), Travel{P: 1 / (1 + gamma), Gamma: gamma}.Mean(), "γ = %g", gamma)
	}
	assert.Equal(t, math.Inf(1), Travel{P: 0.255, Gamma: 3}.Mean())
}

// seriesBound bounds E[Dʳ] by Σ E[δ_kʳ] for r ≤ 1, and by (Σ E[δ_kʳ]^(1/r))ʳ beyond.
func seriesBound(travel Travel, r float64) float64 {
	ratio := travel.P*math.Pow(travel.Gamma, r) + (1-travel.P)/math.Pow(travel.Gamma, r)
	if r <= 1 {
		return 1 / (1 - ratio)
	}
	return math.Pow(1/(1-math.Pow(ratio, 1/r)), r)
}

func TestBeyondIsTheBestOfMarkovsBounds(t *testing.T) {
	for _, travel := range []Travel{{P: 0.05, Gamma: 2}, {P: 0.3, Gamma: 2}, {P: 0.35, Gamma: 3}} {
		for _, risk := range []float64{0.5, 1e-6} {
			best := math.Inf(1)
			for i := 1.0; i < 2000; i++ {
				r := travel.Exponent() * i / 2000
				best = min(best, math.Pow(seriesBound(travel, r)/risk, 1/r))
			}
			assert.InEpsilon(t, best, travel.Beyond(risk), 0.005, "%v at a risk of %g", travel, risk)
		}
	}
}

func TestTheGridBracketsEveryDistance(t *testing.T) {
	law := TravelLaw{travel: Travel{P: 0.2, Gamma: 3}}
	for x := law.node(0) * 1.0001; x < law.node(nodes-1); x *= 1.37 {
		i := law.index(x)
		require.True(t, law.node(i) <= x && x < law.node(i+1), x)
		require.Equal(t, law.node(i) <= 1, law.atMostOne(i))
	}
	one := law.index(1)
	assert.Equal(t, 1.0, law.node(one))
	assert.True(t, law.atMostOne(one))
	assert.False(t, law.atMostOne(one+1))
	assert.Equal(t, 0, law.index(law.node(0)))
	assert.Equal(t, -1, law.index(law.node(0)*0.9999))
	assert.Equal(t, nodes-1, law.index(math.MaxFloat64))
}

// tailByPaths encloses P(D > x) by following each path of the walk until its weight is negligible.
func tailByPaths(travel Travel, x, weight float64) (low, high float64) {
	if x <= 0 {
		return weight, weight
	}
	if doubt := weight * min(1, travel.Mean()/x); doubt < 1e-10 {
		return 0, doubt
	}
	upLow, upHigh := tailByPaths(travel, (x-1)/travel.Gamma, weight*travel.P)
	downLow, downHigh := tailByPaths(travel, x*travel.Gamma, weight*(1-travel.P))
	return upLow + downLow, upHigh + downHigh
}

func TestTheTravelLawEnclosesTheSumOverPaths(t *testing.T) {
	travel := Travel{P: 0.1, Gamma: 2}
	law := travel.Law()
	for _, x := range []float64{1e-3, 0.3, 0.9, 1.1, 2.7} {
		wantLow, wantHigh := tailByPaths(travel, x, 1)
		require.InEpsilon(t, wantLow, wantHigh, 0.01)
		low, high := law.Tail(x)
		assert.True(t, low <= wantHigh && wantLow <= high, "at %g: [%g, %g]", x, low, high)
		assert.InEpsilon(t, low, high, 0.02)
	}

	// A cell takes its bounds from the node on the safe side, and so do the two half-lines off the grid.
	i := law.index(0.5)
	for x, want := range map[float64][2]float64{
		law.node(i) * 1.0001: {law.low[i+1], law.high[i]},
		0:                    {law.low[0], 1},
		1e300:                {0, law.high[nodes-1]},
	} {
		low, high := law.Tail(x)
		assert.Equal(t, want, [2]float64{low, high}, x)
	}
	assert.Greater(t, law.low[0], 1-math.Pow(0.9, levelsBelow), "any early step up passes the first node")
	r := 0.9 * travel.Exponent()
	assert.InEpsilon(t, seriesBound(travel, r)/math.Pow(law.node(nodes-1), r), law.high[nodes-1], 1e-10)
}

func TestTheExcessIsTheIntegralOfTheTail(t *testing.T) {
	const from, to, cells = 0.7, 3.1, 20_000
	travel := Travel{P: 0.31, Gamma: 2} // α = 1.15
	law := travel.Law()
	var wantLow, wantHigh float64
	for i := range cells {
		low, high := law.Tail(from + (to-from)*(float64(i)+0.5)/cells)
		wantLow += low * (to - from) / cells
		wantHigh += high * (to - from) / cells
	}
	nearLow, nearHigh := law.Excess(from)
	farLow, farHigh := law.Excess(to)
	assert.InEpsilon(t, wantLow, nearLow-farLow, 1e-5)
	assert.InEpsilon(t, wantHigh, nearHigh-farHigh, 1e-5)

	// The last cell of the grid counts like any other.
	start, end := law.node(nodes-2), law.node(nodes-1)
	_, tail := law.Tail((start + end) / 2)
	_, withCell := law.Excess((start + end) / 2)
	_, without := law.Excess(end)
	assert.InEpsilon(t, tail*(end-start)/2, withCell-without, 1e-6)

	// Past the grid, the integral is that of Markov's bound C·x⁻ʳ.
	r := 0.9 * travel.Exponent()
	low, high := law.Excess(1e30)
	assert.Zero(t, low)
	assert.InEpsilon(t, seriesBound(travel, r)*math.Pow(1e30, 1-r)/(r-1), high, 1e-10)

	law.travel = Travel{P: 0.32, Gamma: 2} // α = 1.09
	_, high = law.Excess(1e30)
	assert.Equal(t, math.Inf(1), high)
	law.travel = Travel{P: 0.49, Gamma: 1.01} // The grid ends before Markov's bound says anything.
	_, high = law.Excess(1)
	assert.Equal(t, math.Inf(1), high)
}
