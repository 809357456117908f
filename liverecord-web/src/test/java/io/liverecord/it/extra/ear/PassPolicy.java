package io.liverecord.it.extra.ear;

import io.liverecord.Attributes;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import jakarta.enterprise.context.ApplicationScoped;

/** Lies in the WAR, away from its entity. */
@ApplicationScoped
public class PassPolicy implements RecordPolicy<Pass> {
    @Override
    public Attributes visibleAttributes(Pass pass, Viewer viewer) {
        return viewer.is(pass.person) ? Attributes.all() : Attributes.none();
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return Attributes.all();
    }
}
