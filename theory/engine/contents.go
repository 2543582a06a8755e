// Package engine has the claims about this module itself. The paper's results are checked on a loop
// that is watched at every iteration. A sweep takes shortcuts instead: a faster loop, jumps over deep
// excursions, and a rule that ends hopeless runs. These claims judge those shortcuts, and the parts
// that every run relies on.
package engine

import "github.com/trustwalk/trustwalk/theory/claim"

// Claims returns the claims about the engine.
func Claims() claim.Group {
	return claim.NewGroup("engine", "The engine that makes the runs",
		statuses(),
		solvers(),
		fastPaths(),
		jumps(),
		stallRule(),
		streams(),
	)
}
