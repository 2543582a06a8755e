package study

import (
	"fmt"
	"math"
	"strconv"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
)

// Number is a float64 that is null in JSON if it is not finite.
type Number float64

// MarshalJSON implements [encoding/json.Marshaler].
func (x Number) MarshalJSON() ([]byte, error) {
	if x-x != 0 {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(x), 'g', -1, 64), nil
}

// Interval is a confidence interval. An end that is not known is NaN.
type Interval struct {
	Low  Number `json:"low"`
	High Number `json:"high"`
}

// Share is a fraction of the runs, with its interval.
type Share struct {
	Share Number `json:"share"`
	Interval
}

func (s Share) String() string {
	if s.Share-s.Share != 0 {
		return "–"
	}
	// A few runs in a million must not read as none.
	places := 4
	for rarer := float64(min(s.Share, 1-s.Share)); rarer > 0 && rarer < math.Pow10(-places); {
		places++
	}
	interval := martingale.Interval{Low: float64(s.Low), High: float64(s.High)}
	return fmt.Sprintf("%.*f %s", places, s.Share, montecarlo.FormatInterval(interval, places))
}
