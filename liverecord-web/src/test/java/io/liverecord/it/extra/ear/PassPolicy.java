package io.liverecord.it.extra.ear;

import jakarta.enterprise.context.ApplicationScoped;
import io.liverecord.Attributes;
import io.liverecord.Viewer;
import io.liverecord.RecordPolicy;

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
