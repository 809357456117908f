package io.liverecord.it.extra.ear;

import java.util.List;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import io.liverecord.Attributes;
import io.liverecord.Viewer;
import io.liverecord.WritePolicy;
import io.liverecord.Dependency;

/** Lies beside the entities, and reads through the unit that only their module may be able to see. */
@ApplicationScoped
public class CratePolicy implements WritePolicy<Crate> {
    @PersistenceContext
    private EntityManager manager;

    @Override
    public Attributes visibleAttributes(Crate crate, Viewer viewer) {
        boolean hasPass = viewer.isSignedIn() && manager.find(Pass.class, viewer.name()) != null;
        // The policy's entity manager must be the one that read the record, or it would read another snapshot.
        return hasPass && manager.contains(crate) ? Attributes.of("label") : Attributes.none();
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return Attributes.of("label");
    }

    @Override
    public List<Dependency> dependsOn() {
        return List.of(Dependency.on(Pass.class));
    }

    @Override
    public Attributes writableAttributes(Viewer viewer) {
        return Attributes.of("label");
    }

    @Override
    public boolean mayUpdate(Crate crate, Viewer viewer) {
        return viewer.is("ann");
    }
}
