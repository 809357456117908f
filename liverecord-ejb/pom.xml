<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.liverecord</groupId>
    <artifactId>liverecord-parent</artifactId>
    <version>1.0.0-SNAPSHOT</version>
  </parent>

  <artifactId>liverecord-ejb</artifactId>
  <name>LiveRecord EJB</name>
  <description>The update log and the dispatcher.</description>

  <properties>
    <module.name>io.liverecord.ejb</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.liverecord</groupId>
      <artifactId>liverecord-cdi</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- For LISTEN, and only when the application brings the driver. -->
    <dependency>
      <groupId>org.postgresql</groupId>
      <artifactId>postgresql</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.liverecord</groupId>
      <artifactId>liverecord-cdi</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-annotations</artifactId>
      <version>2.20</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.pusher</groupId>
      <artifactId>pusher-http-java</artifactId>
      <version>1.3.4</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <!-- Later modules depend on this jar, so maven.test.skip must leave an empty one. -->
              <skip>false</skip>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Off with -Dtest, which would otherwise run the named tests on Hibernate 7 as well. -->
    <profile>
      <id>hibernate-7</id>
      <activation>
        <property>
          <name>!test</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <!-- Capture hooks into Hibernate's services, and a Jakarta EE 11 server brings its next major version. -->
              <execution>
                <id>hibernate-7</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <includes>
                    <include>**/DifferentialCaptureTest.java</include>
                    <include>**/StatelessSessionTest.java</include>
                    <include>**/HibernateTenantsTest.java</include>
                  </includes>
                  <forkCount>1</forkCount>
                  <reportNameSuffix>hibernate-7</reportNameSuffix>
                  <systemPropertyVariables>
                    <capture.stacks>HIBERNATE_POSTGRES</capture.stacks>
                  </systemPropertyVariables>
                  <classpathDependencyExcludes>
                    <exclude>org.hibernate.orm:hibernate-core</exclude>
                    <exclude>org.jboss.logging:jboss-logging</exclude>
                    <exclude>jakarta.platform:*</exclude>
                    <exclude>jakarta.persistence:jakarta.persistence-api</exclude>
                  </classpathDependencyExcludes>
                  <additionalClasspathDependencies>
                    <dependency>
                      <groupId>org.hibernate.orm</groupId>
                      <artifactId>hibernate-core</artifactId>
                      <version>7.1.11.Final</version>
                    </dependency>
                  </additionalClasspathDependencies>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
