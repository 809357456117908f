package io.liverecord.internal.rights;

import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Audience;

/** Names one audience's scope for one model. */
record ScopeOwner(Audience audience, Model model) {}
