package experiment

// Columns says which columns of a table became its [Examples].
type Columns struct {
	// Label is the column that is predicted. Its value Positive became +1, and Negative −1.
	Label    string `json:"label"`
	Positive string `json:"positive"`
	Negative string `json:"negative"`
	// Variables names the coordinates of x, in their order.
	Variables []string `json:"variables"`
	Ignored   []string `json:"ignored,omitempty"`
	// Warnings says where the table could have been meant otherwise.
	Warnings []string `json:"warnings,omitempty"`
}
