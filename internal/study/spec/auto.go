package spec

import "reproduce/internal/role"

// Auto is the kind of method that picks its analysis by the signal.
const Auto = "auto"

// AutoSettings are its keys.
type AutoSettings struct {
	Signal string `yaml:"signal" default:"best" enum:"best,pulse,heart" doc:"What it reads where a recording has both. best is the heart's own beats, unless the cohort names only a pulse channel, the ECG is unusable, or agree_with is set."`
}

func (s AutoSettings) role() role.Role {
	if on := role.Role(s.Signal); on == role.Pulse || on == role.Heart {
		return on
	}
	return ""
}

// Reading is the method bound to a role, if it leaves that to the recording.
func (m Method) Reading(on role.Role) Method {
	if m.Kind().Reads == "" {
		m.Own = m.cloneOwn()
		for _, part := range m.Own {
			if settings, ok := part.(*AutoSettings); ok {
				settings.Signal = string(on)
			}
		}
	}
	return m
}
