// Package recorded lets a test compare a seeded result with the one that is kept in its testdata folder.
//
// A record does not show that a result is right. It shows that the result has not changed unnoticed, which matters
// where no formula gives the right value: the course of a search, or the scenarios and figures of a claim. Tests that
// use this package have names that begin with TestRecorded, so that they can be run, or left out, together.
// After a deliberate change, run them with TRUSTWALK_RECORD=1 and read the difference in git.
package recorded

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/cpu"
)

// Check compares the text with the record that is named after the test. Numbers in the text should have about six
// digits, so that a change in rounding alone does not show.
func Check(t *testing.T, text string) {
	t.Helper()
	name, ok := strings.CutPrefix(t.Name(), "TestRecorded")
	require.True(t, ok, "the name of a test that keeps a record must begin with TestRecorded")
	if !roundsAsRecorded() {
		t.Skip("This processor rounds differently from the one that made the record, so seeded runs take other paths.")
	}
	file := filepath.Join("testdata", "recorded", filepath.FromSlash(name)+".txt")
	text = strings.TrimRight(text, "\n") + "\n"
	if os.Getenv("TRUSTWALK_RECORD") != "" {
		require.NoError(t, os.MkdirAll(filepath.Dir(file), 0o777))
		require.NoError(t, os.WriteFile(file, []byte(text), 0o666))
	}
	kept, err := os.ReadFile(file)
	require.NoError(t, err, "to make the record, run the test with TRUSTWALK_RECORD=1")
	want := strings.ReplaceAll(string(kept), "\r\n", "\n") // Git may have changed the line ends.
	assert.Equal(t, want, text, "if the change is meant, run the test with TRUSTWALK_RECORD=1")
}

// roundsAsRecorded reports whether arithmetic gives the bits that the records were made with. That takes an amd64
// processor with fused multiplication and addition, which math.Exp uses, and a compiler that does not use it elsewhere.
func roundsAsRecorded() bool {
	return runtime.GOARCH == "amd64" && cpu.X86.HasFMA && multiplyAdd(1+0x1p-30, 1-0x1p-30, -1) == 0
}

//go:noinline
func multiplyAdd(a, b, c float64) float64 { return a*b + c }
