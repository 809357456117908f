package io.liverecord.it.extra.tenants;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.Viewer;
import io.liverecord.WritePolicy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;

/** Only those who lead a project of their tenant see a country's name. */
@ApplicationScoped
public class CountryPolicy implements WritePolicy<Country> {
    @Inject
    Leads leads;

    @Override
    public Attributes visibleAttributes(Country country, Viewer viewer) {
        return leads.include(viewer.name()) ? Attributes.all() : Attributes.of("code");
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return Attributes.of("code");
    }

    @Override
    public Attributes writableAttributes(Viewer viewer) {
        return Attributes.of("projects");
    }

    @Override
    public boolean mayUpdate(Country country, Viewer viewer) {
        return true;
    }

    @Override
    public List<Dependency> dependsOn() {
        return List.of(Dependency.on(Project.class));
    }
}
