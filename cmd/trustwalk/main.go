// Command trustwalk runs trust-region methods on probabilistic models and holds the outcome
// against their theory. Start with "trustwalk verify".
package main

import (
	"os"

	"github.com/trustwalk/trustwalk/internal/cli"
)

func main() { os.Exit(cli.Main()) }
