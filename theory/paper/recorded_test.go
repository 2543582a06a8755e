package paper_test

import (
	"testing"

	"github.com/trustwalk/trustwalk/internal/claimtest"
	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// The record of package suite lists the scenarios that the monitors share.
func TestRecordedClaims(t *testing.T) {
	for _, c := range allClaims() {
		t.Run(c.ID, func(t *testing.T) {
			claimtest.Record(t, claimtest.Abridged(c, suite.BothOrders().Scenarios), claim.Options{Seed: 1, Effort: 0.02})
		})
	}
}

func TestRecordedStandardRuns(t *testing.T) {
	recorded.Check(t, claimtest.StandardRuns(t, allClaims()))
}

// The record of a claim has too few runs to show which quantiles a band lies between.
func TestRecordedBands(t *testing.T) {
	for _, id := range []string{"lemma-3.1", "walk-drift"} {
		t.Run(id, func(t *testing.T) {
			recorded.Check(t, claimtest.Figure(rig(t, id, claim.Options{Seed: 1, Effort: 0.25}, 32).Figures[0]))
		})
	}
}
