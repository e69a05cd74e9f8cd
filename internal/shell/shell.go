// Package shell spells commands for people to paste and for batch scripts.
package shell

import "al.essio.dev/pkg/shellescape"

// Join quotes words for a POSIX shell, so that each stays one argument and plain text.
func Join(words ...string) string { return shellescape.QuoteCommand(words) }
