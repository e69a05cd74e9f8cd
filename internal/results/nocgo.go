//go:build !cgo

package results

const haveSQLite = false
