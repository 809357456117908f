package io.liverecord.internal.query;

import io.liverecord.internal.model.AttributeSet;

/** What one viewer may see of any record. */
@FunctionalInterface
public interface Sight {
    /** The application's own. It hides nothing, so it is recognised by identity and never asked. */
    Sight ALL = entity -> {
        throw new UnsupportedOperationException("Sight.ALL hides nothing. Compare with it instead of asking it.");
    };

    AttributeSet visible(Object entity);
}
