package io.liverecord.it.extra.ear;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.Viewer;
import io.liverecord.WritePolicy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;

/** Lies beside the entities, and reads through the unit that only their module may be able to see. */
@ApplicationScoped
public class CratePolicy implements WritePolicy<Crate> {
    @PersistenceContext
    private EntityManager manager;

    @Override
    public Attributes visibleAttributes(Crate crate, Viewer viewer) {
        boolean hasPass = viewer.isSignedIn() && manager.find(Pass.class, viewer.name()) != null;
        if (!hasPass) {
            return Attributes.none();
        }
        // The dock shows that the policy's entity manager is the one that read the record, and so reads the same
        // snapshot.
        return manager.contains(crate) ? Attributes.of("label", "dock") : Attributes.of("label");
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
