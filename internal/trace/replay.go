package trace

import (
	"slices"
	"strconv"

	"github.com/trustwalk/trustwalk/internal/shell"
)

// Replay returns the command line that repeats one run of the experiment with these flags.
func Replay(flags []string, seed uint64, run int, more ...string) string {
	which := []string{"--seed", strconv.FormatUint(seed, 10), "--run", strconv.Itoa(run)}
	return shell.Command(slices.Concat([]string{"run"}, flags, which, more)...)
}
