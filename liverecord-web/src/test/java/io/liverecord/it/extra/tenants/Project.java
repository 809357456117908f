package io.liverecord.it.extra.tenants;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.eclipse.persistence.annotations.Multitenant;
import org.eclipse.persistence.annotations.TenantDiscriminatorColumn;
import org.hibernate.annotations.TenantId;

@Entity
@Table(name = "t_project")
@LiveRecord
@Multitenant
@TenantDiscriminatorColumn(name = "company")
public class Project {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @TenantId
    String tenant;

    String name;
    String lead;
}
