package cli

import "github.com/trustwalk/trustwalk/montecarlo/experiment"

func writeData(string, experiment.Spec) error { return nil }
