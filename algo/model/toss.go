package model

import (
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// Toss draws u from the coin's own stream and reports heads, which is u < chance. Runs
// with the same seed and number thus share their luck across values of p.
func (s *Site) Toss(chance float64) bool {
	if s.owed.tosses > 0 {
		return s.tossOwed()
	}
	return s.show(uniform(s.coin.Uint64()) < chance)
}

// uniform turns random bits into a number in [0, 1).
func uniform(bits uint64) float64 { return float64(bits>>11) * 0x1p-53 }

// show records the outcome of a toss, and returns it. In this form it compiles without a branch, which the processor
// could not predict.
func (s *Site) show(heads bool) bool {
	var count Side
	if heads {
		count = 1
	}
	s.Side = 2*count - 1
	return heads
}

// TossMany returns the number of heads in n independent tosses, from the coin's stream.
// The loop calls it to skip a deep excursion; a source has no use for it.
func (s *Site) TossMany(n int64, chance float64) int64 {
	const (
		// gonum subtracts logarithms of factorials, which by this n are rounded by 0.004. Its variance
		// is visibly wrong at 10¹⁵, and at 10¹⁷ it may never return.
		mostForGonum = 1 << 40
		mostByDigits = 1 << 28 // Beyond this it takes too long.
	)
	rarer := min(chance, 1-chance)
	many := n > 4096 && float64(n)*rarer > 100
	var count int64
	switch {
	case many && n <= mostForGonum:
		return int64(distuv.Binomial{N: float64(n), P: chance, Src: &s.coin}.Rand())
	case many:
		count = manyHeads(n, rarer, rand.New(&s.coin))
	case n <= mostByDigits:
		return s.tossByDigits(n, chance)
	default:
		count = rareHeads(n, rarer, rand.New(&s.coin))
	}
	if chance > 0.5 {
		return n - count
	}
	return count
}

// tossByDigits compares n uniform numbers with the chance, one binary digit at a time.
func (s *Site) tossByDigits(n int64, chance float64) int64 {
	var heads int64
	for ; n > 0 && chance > 0; chance *= 2 {
		var zeros int64
		for left := n; left > 0; left -= 64 {
			zeros += int64(bits.OnesCount64(s.coin.Uint64() >> (64 - min(left, 64))))
		}
		if chance >= 0.5 {
			heads, n, chance = heads+zeros, n-zeros, chance-0.5
		} else {
			n = zeros
		}
	}
	return heads
}

// owed is a count of heads that is yet to be dealt out as single tosses.
type owed struct {
	tosses, heads int64
	noise         rand.PCG // the stream to go on with afterwards
}

// Deal makes the next tosses show the given number of heads in a random order, as they
// would given the outcome of [Site.TossMany]. Afterwards both streams stand where they stood
// before. The loop calls it to retrace a skipped excursion.
func (s *Site) Deal(tosses, heads int64) { s.owed = owed{tosses, heads, s.noise} }

func (s *Site) tossOwed() bool {
	s.Side = Tails
	if s.rand.Int64N(s.owed.tosses) < s.owed.heads {
		s.Side, s.owed.heads = Heads, s.owed.heads-1
	}
	return s.Side == Heads
}

// settle counts off a dealt toss.
func (s *Site) settle() {
	if s.owed.tosses--; s.owed.tosses == 0 {
		s.noise = s.owed.noise
	}
}
