package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func streams() claim.Claim {
	return claim.Claim{
		ID:        "streams",
		Title:     "The random streams are distinct and unrelated",
		Predicted: "no repeats",
		Statement: `
			Each run has one stream for its coin and one for everything else. No two streams share a stretch, whatever
			their seeds, runs and uses, and neighbouring streams are unrelated. The same seed and run give the same
			streams.`,
		Method: `
			Real runs at $p = ½$ record 128 fair bits from each of their streams, for seeds and run numbers that are
			consecutive or differ in one high bit. No 64 bits in a row may occur twice. Two streams that are neighbours
			in the seed, the run or the use must agree in half of their bits, and so must a stream with itself one step
			later.`,
		Check: checkStreams,
	}
}

// bitCount is the number of bits that are read from each stream.
const bitCount = 128

// runBits is the bits of the two streams of a run.
type runBits struct{ coin, other [bitCount]bool }

func (b *runBits) Observe(it *algo.Iteration) {
	b.coin[it.K] = it.Coin == model.Heads
	b.other[it.K] = math.Abs(it.Model.G[0]) > 1.5
}

// tellingModel shows one draw from the stream for models in the size of its gradient. It turns the draw
// into a bit as the coin does, so two streams that were the same would give the same bits.
func tellingModel(at *model.Site) model.Model {
	g := at.Vector()
	g[0] = 1
	if at.Rand().Uint64() < 1<<63 {
		g[0] = 2
	}
	return model.Model{G: g}
}

// readStreams returns the bits of some runs for each of some seeds, and those of the first seed a second time.
func readStreams(e *claim.Env) (bySeed [][]*runBits, again []*runBits) {
	s := e.Scenario("a slope", algo.Setup{
		Problem: problem.Slope(1),
		X0:      []float64{0},
		Method:  algo.NewMethod(algo.Alg31),
		Models:  model.Controlled{P: 0.5, Good: model.Func(tellingModel), Bad: model.Flip{}},
		Stop:    algo.Stop{Iterations: bitCount, PastFloor: true},
	})
	read := func(seed uint64) (all []*runBits) {
		for _, first := range []int{0, 1 << 16, 1 << 30} {
			batch := e.Batch(s, 24)
			batch.Seed = seed
			batch.First = first
			watch(e, batch, func() *runBits { return &runBits{} }, func(_ int, b *runBits, _ algo.Result) { all = append(all, b) })
		}
		return all
	}
	for _, offset := range []uint64{0, 1, 2, 3, 4, 5, 6, 7, 8, 1 << 16, 1 << 32, 1 << 63} {
		bySeed = append(bySeed, read(s.Seed+offset))
	}
	return bySeed, read(s.Seed)
}

func checkStreams(e *claim.Env) claim.Finding {
	var f claim.Finding
	bySeed, again := readStreams(e)
	var same cases
	for run, bits := range again {
		same.expect(*bits == *bySeed[0][run], func() string { return "a run has other bits when it is made again" })
	}
	f.Add(same.row("the same seed and run", "the same bits"))
	distinct := checkDistinct(slices.Concat(bySeed...))
	f.Add(distinct.row("all streams", "no 64 bits in a row occur twice"))

	var seeds, runs, uses, steps martingale.Tally
	for i, ofSeed := range bySeed {
		for j, bits := range ofSeed {
			countAgreement(&uses, bits.coin[:], bits.other[:])
			countAgreement(&steps, bits.coin[1:], bits.coin[:])
			countAgreement(&steps, bits.other[1:], bits.other[:])
			if i > 0 && j < len(bySeed[i-1]) {
				countAgreement(&seeds, bits.coin[:], bySeed[i-1][j].coin[:])
				countAgreement(&seeds, bits.other[:], bySeed[i-1][j].other[:])
			}
			if j > 0 {
				countAgreement(&runs, bits.coin[:], ofSeed[j-1].coin[:])
				countAgreement(&runs, bits.other[:], ofSeed[j-1].other[:])
			}
		}
	}
	names := []string{"neighbouring seeds", "neighbouring runs", "the coin and the other stream", "consecutive draws"}
	for i, agreed := range []martingale.Tally{seeds, runs, uses, steps} {
		half := stats.Equality{
			Scenario: names[i],
			Formula:  "the share of bits that agree, ½",
			Want:     0.5,
			Got:      stats.ShareOf(agreed, e.Alpha(len(names)+1)),
			Cases:    agreed.N(),
			Margin:   0.02,
		}
		f.Add(half.Row(e, claim.Consistent))
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = "One shared stretch would have been found. " + stats.EqualityPower(f.Rows)
	return f
}

// checkDistinct looks for a stretch of 64 bits that occurs twice. Among a million, that happens by
// chance with a probability of 3·10⁻⁸.
func checkDistinct(runs []*runBits) cases {
	var all cases
	seen := map[uint64]bool{}
	for _, bits := range runs[:min(len(runs), 7000)] {
		for _, stream := range [][bitCount]bool{bits.coin, bits.other} {
			var word uint64
			for k, bit := range stream {
				word <<= 1
				if bit {
					word |= 1
				}
				if k >= 63 {
					all.expect(!seen[word], func() string { return fmt.Sprintf("the bits %016x occur twice", word) })
					seen[word] = true
				}
			}
		}
	}
	return all
}

func countAgreement(t *martingale.Tally, a, b []bool) {
	for k := range a {
		t.Observe(a[k] == b[k])
	}
}
