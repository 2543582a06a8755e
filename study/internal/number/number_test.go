package number

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestARareOutcomeIsNotRoundedAway(t *testing.T) {
	starts := map[int64]string{0: "0.0000", 3: "0.000003", 500_000: "0.5000", 999_997: "0.999997", 1_000_000: "1.0000"}
	for count, want := range starts {
		assert.Regexp(t, "^"+want+" ", ExactShare(count, 1_000_000).String())
	}
}
