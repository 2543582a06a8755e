package montecarlo

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/martingale"
)

// ExactInterval returns the Clopper–Pearson interval for a probability, from count
// successes in n independent trials, where n was fixed in advance. It misses with
// probability at most alpha. If n depended on the outcomes, use [martingale.Tally.Interval].
//
// Both ends are right to nine digits however small alpha is. They are NaN unless 0 ≤ count ≤ n and 0 ≤ alpha ≤ 1.
func ExactInterval(count, n int64, alpha float64) martingale.Interval {
	if count < 0 || count > n || !(alpha >= 0 && alpha <= 1) {
		return martingale.Interval{Low: math.NaN(), High: math.NaN()}
	}
	// The upper end for the successes is the lower end for the failures. As odds, both keep their digits near 0.
	return martingale.Interval{
		Low:  1 / (1 + math.Exp(-lowestLogOdds(count, n, alpha/2))),
		High: 1 / (1 + math.Exp(lowestLogOdds(n-count, n, alpha/2))),
	}
}

// lowestLogOdds returns ln(p/(1−p)) for the p at which count or more successes in n trials have the
// probability tail ≤ ½. It does not use gonum's inverse beta function, which is wrong in far tails.
func lowestLogOdds(count, n int64, tail float64) float64 {
	if count == 0 || tail == 0 {
		return math.Inf(-1)
	}
	if count == n {
		logP := math.Log(tail) / float64(n)
		return logP - math.Log(-math.Expm1(logP))
	}
	// The logarithm of the tail is concave in the log odds, so Newton's method converges from any start.
	b := binomial{successes: float64(count), failures: float64(n - count)}
	deviation := math.Sqrt(1/b.successes + 1/b.failures)
	shift := -deviation
	for range 100 {
		logTail, slope := b.logTail(shift)
		step := (math.Log(tail) - logTail) / slope
		shift += step
		if math.Abs(step) <= 1e-7*deviation {
			break
		}
	}
	return math.Log(b.successes/b.failures) + shift
}

// binomial is an outcome of independent trials with at least one success and one failure. Its methods take the
// chance of success as a shift of the log odds from those observed, so that no large terms cancel.
type binomial struct{ successes, failures float64 }

// logTail returns the logarithm of the probability of this many successes or more, and its derivative in shift.
func (b binomial) logTail(shift float64) (value, slope float64) {
	odds := b.successes / b.failures * math.Exp(shift)
	sum, term := 1.0, 1.0 // These are in units of the probability of the outcome itself.
	for more := 0.0; more < b.failures && term > 1e-17*sum; more++ {
		term *= odds * (b.failures - more) / (b.successes + more + 1)
		sum += term
	}
	return b.logProbability(shift) + math.Log(sum), b.successes / (1 + odds) / sum
}

// logProbability returns the logarithm of the probability of exactly this outcome.
func (b binomial) logProbability(shift float64) float64 {
	rare, common := b.successes, b.failures
	if rare > common {
		rare, common = common, rare
		shift = -shift
	}
	n := rare + common
	unshifted := math.Log(n/(2*math.Pi*rare*common))/2 + stirlingError(n) - stirlingError(rare) - stirlingError(common)
	return unshifted + rare*shift - n*math.Log1p(rare/n*math.Expm1(shift))
}

// stirlingError returns ln n! less Stirling's approximation of it.
func stirlingError(n float64) float64 {
	if n > 100 {
		return 1/(12*n) - 1/(360*n*n*n)
	}
	logFactorial, _ := math.Lgamma(n + 1)
	return logFactorial - (n*math.Log(n) - n + math.Log(2*math.Pi*n)/2)
}

// FormatInterval writes an interval of probabilities with the given number of decimals, or with more where it is so
// narrow that its ends would read alike. One that lies wholly below the last decimal gets exponents: [0, 3.7e-6].
func FormatInterval(i martingale.Interval, decimals int) string {
	if i.High > 0 && i.High < math.Pow10(-decimals) {
		digits := 2
		for digits < 17 && i.Width() > 0 && i.Width() < i.High*math.Pow10(1-digits) {
			digits++
		}
		write := func(x float64) string {
			return strings.Replace(strconv.FormatFloat(x, 'g', digits, 64), "e-0", "e-", 1)
		}
		return "[" + write(i.Low) + ", " + write(i.High) + "]"
	}
	for decimals < 17 && i.Width() > 0 && i.Width() < math.Pow10(-decimals) {
		decimals++
	}
	return fmt.Sprintf("[%.*f, %.*f]", decimals, i.Low, decimals, i.High)
}

// normalWidth returns the number of standard deviations that a normal variable exceeds, in either direction, with
// probability alpha. It uses the lower tail, because 1 − alpha/2 rounds to 1 for a small alpha.
func normalWidth(alpha float64) float64 { return -distuv.UnitNormal.Quantile(alpha / 2) }
