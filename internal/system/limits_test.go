package system_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/internal/cli"
)

// Each command is one step beyond a limit in the manual, and its refusal must name the same number.
func TestTheManualStatesTheLimitsThatAreEnforced(t *testing.T) {
	_, table, _ := strings.Cut(contents(t, "../../docs/commands.md"), "## Limits")
	table += contents(t, "../../docs/functions.md")
	for _, c := range []struct{ stated, command, refusal string }{
		{"100,000 with controlled linear", "run --dim 100001", "to 100000,"},
		{"2,000 with Hessians", "run --dim 2001 --model taylor", "at most 2000,"},
		{"2,000 with Hessians", "run --dim 2001 --algorithm 5.1", "at most 2000,"},
		{"sampled models", "run --dim 2001 --model differences", "up to 2000 "},
		{"claims", "run --dim 2001 --check lemma-3.1", "at most 2000 "},
		{"claims", "verify --dim 2001 --no-report", "at most 2000 "},
		{"an audit", "audit --dim 2001", "2000 "},
		{"generated examples", "run --dim 2001 --problem logistic", "2000"},
		{"500 in a formula", "run --objective x501", "500"},
		{"200 in `minimize`", "minimize --problem sphere --dim 201", "200"},
		{"50 in fitted quadratics", "run --dim 51 --model quadratic", "up to 50,"},
		{"50 in fitted quadratics", "audit --recovery --dim 51", "to 50,"},
		{"in `compare`", "compare --problem sphere --dim 51", "up to 50 "},
		{"5,000 points", "run --model interpolation --samples 5001", "to 5000,"},
		{"10¹⁵", "sweep --p 0.4 --no-stall --iterations 1000000000000001", "1e15"},
		{"100,000 cells", "sweep --iterations 1:9091:1 --p 0:1:0.1", "to 100000 cells"},
		{"100,000 values", "sweep --iterations 0:100000:1", "at most 100000"},
		{"10⁹ runs", "sweep --runs 1000000001", "to 1000000000,"},
		{"10,000 shards", "sweep --shard 1/10001", "≤ 10000,"},
		{"10⁶ in `audit`", "audit --runs 1000001", "to 1000000,"},
		{"1,000 in `compare`", "compare --runs 1001", "to 1000,"},
		{"4,096", "sweep --workers 4097", "to 4096,"},
		{"200,000 bytes", "run --objective x" + strings.Repeat("+x", 100_000), "200000 bytes"},
		{"200 levels", "run --objective " + strings.Repeat("(", 201) + "x" + strings.Repeat(")", 201), "200"},
	} {
		var message strings.Builder
		assert.Equal(t, 2, cli.Run(t.Context(), strings.Fields(c.command), io.Discard, &message), c.stated)
		assert.Contains(t, message.String(), c.refusal, c.stated)
		assert.Contains(t, table, c.stated)
	}
}
