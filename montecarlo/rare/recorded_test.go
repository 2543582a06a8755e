package rare

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/recorded"
)

// The scouts and the odds of the lottery decide how precise an estimate is, and no formula says what they should be.
func TestRecordedPilotAndSwarms(t *testing.T) {
	var text strings.Builder
	for _, bad := range []model.Adversary{model.Zero{}, model.Random{}} {
		setup := lineSetup(3.3)
		setup.Models = model.Controlled{P: 0.6, Good: model.Linear{}, Bad: bad}
		setup.Method.Delta0, setup.Stop.Tol, setup.Stop.Iterations = 0.25, 1, 12
		for _, event := range []Event{Converged, Censored} {
			c, err := explore(t.Context(), setup, event, 1)
			require.NoError(t, err)
			visits := 0.0
			for _, n := range c.nodes {
				visits += n.visits
			}
			fmt.Fprintf(&text, "%s against %T: %d cells, %g visits\n", event, bad, len(c.nodes), visits)

			g, err := newGuide(t.Context(), c, event, setup.Stop.Iterations)
			require.NoError(t, err)
			sampler := Sampler{setup: setup, event: event, seed: 1, guide: g}
			for stream, runs := range []int64{1, 3, 10} {
				swarm, err := sampler.Swarm(t.Context(), stream, runs)
				require.NoError(t, err)
				fmt.Fprintf(&text, "  room %d: log10 %.6g in %d iterations\n", runs, swarm.log10(), swarm.Iterations)
			}
		}
	}
	recorded.Check(t, text.String())
}
