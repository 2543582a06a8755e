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

func TestTheEndsOfAnIntervalNeverReadAlike(t *testing.T) {
	assert.Equal(t, "0.0000 [0, 3.7e-6]", ExactShare(0, 1_000_000).String())
	assert.Equal(t, "1.0000 [0.999996, 1.000000]", ExactShare(1_000_000, 1_000_000).String())
	assert.Equal(t, "0.5000 [0.49997, 0.50003]", ExactShare(5e8, 1e9).String())
	assert.Equal(t, "0.00005 [0.0000496, 0.0000504]", ExactShare(5e4, 1e9).String())
	assert.Equal(t, "0.0000 [0.0000, 0.0362]", ExactShare(0, 100).String())
	assert.Equal(t, "0 [0, 0.37]", Percent(ExactShare(0, 1000)))
	assert.Equal(t, "0.2 [0.0, 0.7]", Percent(ExactShare(2, 1000)))
	assert.Equal(t, "100 [99.6, 100.0]", Percent(ExactShare(1000, 1000)))
}
