package rare

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func swarmOf(t *testing.T, setup algo.Setup, event Event, runs int64) Swarm {
	t.Helper()
	sampler, err := NewSampler(t.Context(), setup, event, 1)
	require.NoError(t, err)
	swarm, err := sampler.Swarm(t.Context(), 0, runs)
	require.NoError(t, err)
	return swarm
}

func TestACertainEventHasTheWeightOneAndCostsNothingIfItIsKnownAtTheStart(t *testing.T) {
	for x0, event := range map[float64]Event{0: Converged, 1e9: Censored} {
		assert.Equal(t, Swarm{Runs: 8, Log10: new(0.0), Exact: true}, swarmOf(t, lineSetup(x0), event, 8))
	}
}

func TestRandomFirstModelsAreTriedOnceForEachRun(t *testing.T) {
	// One step of length 1 reaches the minimizer whatever the noise, but the sampler cannot know that.
	setup := ladderSetup(1, 1)
	setup.X0 = []float64{1}
	setup.Models = model.Controlled{P: 0.25, Good: model.Linear{Noise: 0.5}, Bad: model.Zero{}}
	swarm := swarmOf(t, setup, Converged, 8)
	assert.InDelta(t, math.Log10(0.25), swarm.log10(), 1e-12)
	assert.EqualValues(t, 2*8, swarm.Iterations)
	assert.False(t, swarm.Exact)
}

// zeros is the least lucky stream of random numbers.
type zeros struct{}

func (zeros) Uint64() uint64 { return 0 }

// drawn returns the weights of the places that each child wins. The guide has the chance 1 in each of its cells, which
// are the levels 0 and 1 of row 0, and level 0 of row 1.
func drawn(f *flight, children ...member) [][]float64 {
	f.guide = &guide{grid: grid{levelHeight: 1}}
	for _, c := range []cell{{}, {level: 1}, {row: 1}} {
		f.guide.add(c)
	}
	f.rowShares, f.cellShares = []float64{7, 7}, []float64{7, 7, 7} // These are left from the iteration before.
	f.lottery = rand.New(zeros{})
	f.children = children
	f.weigh(outlook{scale: wide.Of(1), chances: []float64{1, 1, 1}})
	f.draw()
	weights := make([][]float64, len(children))
	for _, m := range f.members {
		for i, c := range children {
			if c.state == m.state {
				weights[i] = append(weights[i], m.weight.Float64())
			}
		}
	}
	return weights
}

func child(row, level int, weight float64) member {
	return member{state: stateIn(row, level), weight: wide.Of(weight)}
}

func TestTheRoomFollowsTheSharesTheRowsAndTheRootsOfTheCells(t *testing.T) {
	f := &flight{outcome: Swarm{Runs: 1000}}
	weights := []float64{0.32, 1e-4, 0.3599, 0.32}
	got := drawn(f, child(0, 0, weights[0]), child(1, 0, weights[1]), child(0, 1, weights[2]), child(0, 0, weights[3]))

	// Row 0 counts as 0.9999 of a row, and the faint row 1 as half. The cells' roots are 0.8, 0.6 nearly, and 0.01.
	rows, roots := 0.9999+0.5, 0.8+math.Sqrt(0.3599)+0.01
	for i, tickets := range []float64{
		300*0.32 + 200*0.32/rows + 500*0.4/roots,
		300*1e-4 + 200*0.5/rows + 500*0.01/roots,
		300*0.3599 + 200*0.3599/rows + 500*math.Sqrt(0.3599)/roots,
		300*0.32 + 200*0.32/rows + 500*0.4/roots,
	} {
		require.InDelta(t, tickets, len(got[i]), 1, i)
		assert.InEpsilon(t, weights[i]/tickets, got[i][0], 1e-12, i)
	}
	var cells []int
	for _, m := range f.members {
		cells = append(cells, f.guide.find(m.state))
	}
	assert.IsNonDecreasing(t, cells)
}

func TestRoomStaysEmptyOnceMostOfTheWeightHasArrived(t *testing.T) {
	f := &flight{outcome: Swarm{Runs: 1000}, arrived: wide.Of(0.9999)}
	hopeless := member{state: stateIn(1, 0), weight: wide.Exp(-1000)}
	got := drawn(f, child(0, 0, 1e-4), hopeless)
	const tickets = 300*1e-4 + 200*0.5 + 500*0.01
	require.Len(t, got[0], 105)
	assert.InEpsilon(t, 1e-4/tickets, got[0][0], 1e-12)
	assert.Empty(t, got[1])
}

func TestARunIsNotCopiedIfTheCopiesWouldDoTheSame(t *testing.T) {
	f := &flight{outcome: Swarm{Runs: 1000}, coinDecides: true}
	assert.Equal(t, [][]float64{{0.25}, {0.75}}, drawn(f, child(0, 0, 0.25), child(1, 0, 0.75)))
}

func TestADrawKeepsEachWeightOnAverage(t *testing.T) {
	g := &guide{grid: grid{levelHeight: 1}}
	g.add(cell{row: 0})
	g.add(cell{row: 1})
	weights := []float64{0.5, 0.01, 0.2, 0.002}
	for _, coinDecides := range []bool{true, false} {
		f := &flight{guide: g, lottery: newLottery(1, 0), coinDecides: coinDecides, rowShares: make([]float64, 2)}
		f.cellShares = make([]float64, 2)
		f.outcome.Runs = 8
		for i, w := range weights {
			f.children = append(f.children, member{state: stateIn(i/2, 0), weight: wide.Of(w)})
		}
		f.weigh(outlook{scale: wide.Of(1), chances: []float64{1, 0.1}})
		assert.InDeltaSlice(t, []float64{0.51 / 0.5302, 0.0202 / 0.5302}, f.rowShares, 1e-12)
		const draws = 50_000
		sums := map[*algo.State]float64{}
		places := 0
		for range draws {
			f.draw()
			places = max(places, len(f.members))
			for _, m := range f.members {
				sums[m.state] += m.weight.Float64() / draws
			}
		}
		for i, c := range f.children {
			assert.InEpsilon(t, weights[i], sums[c.state], 0.15)
		}
		assert.Equal(t, map[bool]int{true: 3, false: 8}[coinDecides], places)
	}
}
