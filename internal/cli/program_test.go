package cli

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The system is injected, so this runs everywhere.
func TestAWindowsPathArrivesWhole(t *testing.T) {
	for text, want := range map[string][]string{
		`python C:\Users\me\f.py`:                    {"python", `C:\Users\me\f.py`},
		`"C:\Program Files (x86)\R\R.exe" .\new\f.R`: {`C:\Program Files (x86)\R\R.exe`, `.\new\f.R`},
		`\\server\share\f.exe "D:\my data\" 'a\b'`:   {`\\server\share\f.exe`, `D:\my data\`, `a\b`},
	} {
		words, err := splitCommand(text, "windows")
		require.NoError(t, err)
		assert.Equal(t, want, words)
	}
	words, err := splitCommand(`python my\ f.py`, "linux")
	require.NoError(t, err)
	assert.Equal(t, []string{"python", "my f.py"}, words)
}
