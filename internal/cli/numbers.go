package cli

import (
	"fmt"
	"math"
	"strconv"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
)

// number is a float64 that is null in JSON if it is not finite.
type number float64

func (x number) MarshalJSON() ([]byte, error) {
	if x-x != 0 {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(x), 'g', -1, 64), nil
}

// interval is a [martingale.Interval] whose ends may be null.
type interval struct {
	Low  number `json:"low"`
	High number `json:"high"`
}

// digits writes x to the given number of significant digits, and a dash if it is NaN.
func digits[T ~float64](x T, n int) string {
	if math.IsNaN(float64(x)) {
		return "–"
	}
	if math.Abs(float64(x)) >= math.Pow10(n) && math.Abs(float64(x)) < 1e7 {
		return strconv.FormatFloat(float64(x), 'f', 0, 64)
	}
	return strconv.FormatFloat(float64(x), 'g', n, 64)
}

// brief writes a count in at most five characters.
func brief(n int64) string {
	switch x := float64(n); {
	case x < 1e5:
		return strconv.FormatInt(n, 10)
	case x < 999_500:
		return fmt.Sprintf("%.0fk", x/1e3)
	case x < 999_500_000:
		return digits(x/1e6, 3) + "M"
	default:
		return digits(x/1e9, 3) + "G"
	}
}

type share struct {
	Share number `json:"share"`
	interval
}

func shareOf(value float64, i martingale.Interval) share {
	return share{number(value), interval{number(i.Low), number(i.High)}}
}

func (s share) String() string {
	if s.Share-s.Share != 0 {
		return "–"
	}
	// A few runs in a million must not read as none.
	places := 4
	for rarer := float64(min(s.Share, 1-s.Share)); rarer > 0 && rarer < math.Pow10(-places); {
		places++
	}
	return fmt.Sprintf("%.*f [%.*f, %.*f]", places, s.Share, places, s.Low, places, s.High)
}

func exactShare(count, n int64) share {
	return shareOf(float64(count)/float64(n), montecarlo.ExactInterval(count, n, 0.05))
}

func percent(s share) string {
	return fmt.Sprintf("%.0f [%.0f, %.0f]", 100*s.Share, 100*s.Low, 100*s.High)
}
