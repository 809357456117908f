package io.liverecord.internal.orm.eclipselink;

import io.liverecord.internal.orm.OrmAnnotations;
import io.liverecord.internal.value.ProviderObject;
import java.lang.annotation.Annotation;
import java.util.List;

/** Reads them by name, because EclipseLink's classes may be hidden or absent. */
final class EclipseLinkAnnotations implements OrmAnnotations {
    @Override
    public String onDelete(List<Annotation> association) {
        return has(association, "CascadeOnDelete") ? "CASCADE" : "";
    }

    @Override
    public boolean restrictsRows(List<Annotation> entity) {
        return has(entity, "AdditionalCriteria");
    }

    private static boolean has(List<Annotation> among, String name) {
        return ProviderObject.annotation("org.eclipse.persistence.annotations." + name, among)
                        .value()
                != null;
    }
}
