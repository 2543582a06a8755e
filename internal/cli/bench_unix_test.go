//go:build unix

package cli_test

import (
	"io"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/internal/cli"
)

// cpuSeconds returns the processor time of a command, that of the kernel included.
func cpuSeconds(b *testing.B, args ...string) float64 {
	used := func() float64 {
		var usage syscall.Rusage
		require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
		return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
	}
	before := used()
	require.Zero(b, cli.Run(b.Context(), args, io.Discard, io.Discard))
	return used() - before
}

// BenchmarkOut sets a million short runs with --out, report and all, against the same without.
func BenchmarkOut(b *testing.B) {
	var plain, stored float64
	for b.Loop() {
		plain += cpuSeconds(b, "sweep", "--runs", "1e6")
		stored += cpuSeconds(b, "sweep", "--runs", "1e6", "--out", filepath.Join(b.TempDir(), "out"))
	}
	b.ReportMetric(stored/plain, "cpu-with-out")
	b.ReportMetric(plain/float64(b.N), "plain-cpu-s")
}
