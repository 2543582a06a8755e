package lab_test

import (
	"net/http"
	"net/url"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNoAddressStartsAProgram(t *testing.T) {
	lab := serve(t)
	mark := filepath.Join(t.TempDir(), "started")
	program := url.QueryEscape("touch " + mark)
	for _, view := range []string{"run", "many", "adversary"} {
		for query, cause := range map[string]string{
			"model-command=" + program: "has no setting",
			"model_command=" + program: "has no setting",
			"model=command":            "unknown model",
		} {
			status, body := get(t, lab+"api/"+view+"?"+query)
			assert.Equal(t, http.StatusBadRequest, status, query)
			assert.Contains(t, body, cause)
		}
	}
	assert.NoFileExists(t, mark)
}
