// Package number makes the numbers of the studies' results, and writes them for tables.
package number

import (
	"fmt"
	"math"
	"strconv"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Digits writes x to the given number of significant digits, and a dash if it is NaN.
func Digits[T ~float64](x T, n int) string {
	if math.IsNaN(float64(x)) {
		return "–"
	}
	if math.Abs(float64(x)) >= math.Pow10(n) && math.Abs(float64(x)) < 1e7 {
		return strconv.FormatFloat(float64(x), 'f', 0, 64)
	}
	return strconv.FormatFloat(float64(x), 'g', n, 64)
}

// Brief writes a count in at most five characters.
func Brief(n int64) string {
	switch x := float64(n); {
	case x < 1e5:
		return strconv.FormatInt(n, 10)
	case x < 999_500:
		return fmt.Sprintf("%.0fk", x/1e3)
	case x < 999_500_000:
		return Digits(x/1e6, 3) + "M"
	default:
		return Digits(x/1e9, 3) + "G"
	}
}

// Percent writes a share and its interval in whole percent, or with decimals where some would read as none or all.
func Percent(s study.Share) string {
	percent := 100 * float64(s.Share)
	decimals := 0
	for rarer := min(percent, 100-percent); rarer > 0 && rarer < math.Pow10(-decimals); {
		decimals++
	}
	return fmt.Sprintf("%.*f %s", decimals, percent, Range(100*s.Low, 100*s.High, decimals))
}

// Range writes an interval with at least the given number of decimals; see [montecarlo.FormatInterval].
func Range[T ~float64](low, high T, decimals int) string {
	return montecarlo.FormatInterval(martingale.Interval{Low: float64(low), High: float64(high)}, decimals)
}

// Interval returns i in the form that a result has.
func Interval(i martingale.Interval) study.Interval {
	return study.Interval{Low: study.Number(i.Low), High: study.Number(i.High)}
}

// Share joins a share and its interval.
func Share(value float64, i martingale.Interval) study.Share {
	return study.Share{Share: study.Number(value), Interval: Interval(i)}
}

// ExactShare returns count out of n, with its exact 95 % interval.
func ExactShare(count, n int64) study.Share {
	return Share(float64(count)/float64(n), montecarlo.ExactInterval(count, n, 0.05))
}

// Plot appends a share with its interval to a series.
func Plot(to *figure.Series, x float64, s study.Share) {
	to.AddRange(x, float64(s.Share), float64(s.Low), float64(s.High))
}
