package conjecture

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func TestOnAUsersSetupTheConjectureAsksMoreThanALiminf(t *testing.T) {
	on := func(onSetup func(*claim.Env, claim.Scenario) claim.Finding) claim.Finding {
		return find(t, claim.Options{Effort: 0.02}, func(e *claim.Env) claim.Finding {
			return onSetup(e, suite.Flags(e, "--algorithm 5.1 --problem saddle --p 0.8"))
		})
	}
	assert.Contains(t, on(conjecture51().OnSetup).Power, "swing")
	assert.NotContains(t, on(check.Convergence{}.OnSetup).Power, "swing")
}
