package martingale_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/martingale"
)

// These bounds are valid however far their searches go. The record shows how sharp they are.
func TestRecordedSharpness(t *testing.T) {
	var text strings.Builder
	fmt.Fprintf(&text, "after 10¹⁸ tails, the chance of heads is at most %.6g\n",
		martingale.Tally{Tails: 1e18}.Interval(0.05).High)
	travel := martingale.Travel{P: 0.49, Gamma: 2}
	fmt.Fprintf(&text, "%+v\n  passes %.6g with a chance of at most 0.01\n", travel, travel.Beyond(0.01))
	low, high := travel.Law().Tail(100)
	fmt.Fprintf(&text, "  passes 100 with a chance in [%.6g, %.6g]\n", low, high)
	recorded.Check(t, text.String())
}
