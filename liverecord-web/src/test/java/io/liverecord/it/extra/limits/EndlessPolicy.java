package io.liverecord.it.extra.limits;

import io.liverecord.Attributes;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import org.eclipse.microprofile.config.ConfigProvider;

/** Runs a statement that never ends for the viewer "patient", and shows everything to the others. */
@ApplicationScoped
public class EndlessPolicy implements RecordPolicy<Report> {
    @PersistenceContext
    EntityManager manager;

    @Override
    public Attributes visibleAttributes(Report report, Viewer viewer) {
        if (viewer.is("patient")) {
            String sql = ConfigProvider.getConfig().getValue("endless.sql", String.class);
            manager.createNativeQuery(sql).getResultList();
        }
        return Attributes.all();
    }

    @Override
    public Attributes queryableAttributes(Viewer viewer) {
        return Attributes.all();
    }
}
