package io.liverecord.it.extra.tenants;

import io.liverecord.Attributes;
import io.liverecord.Viewer;
import io.liverecord.WritePolicy;
import jakarta.enterprise.context.ApplicationScoped;

/** Allows everything, and knows nothing of tenants. */
@ApplicationScoped
public class ProjectPolicy implements WritePolicy<Project> {
    @Override
    public Attributes visibleInScope(Viewer viewer) {
        return Attributes.all();
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return Attributes.all();
    }

    @Override
    public Attributes writableAttributes(Viewer viewer) {
        return Attributes.all();
    }

    @Override
    public boolean mayCreate(Project project, Viewer viewer) {
        return true;
    }

    @Override
    public boolean mayUpdate(Project project, Viewer viewer) {
        return true;
    }

    @Override
    public boolean mayDestroy(Project project, Viewer viewer) {
        return true;
    }
}
