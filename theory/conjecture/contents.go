package conjecture

import "github.com/trustwalk/trustwalk/theory/claim"

// Claims returns the conjecture, after the steps of this project's argument for it; see docs/conjecture.md.
func Claims() claim.Group {
	return claim.NewGroup("conjecture", "Conjecture 5.1",
		step1(),
		step2(),
		step3(),
		step4(),
		conjecture51(),
	)
}
