<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.activestim</groupId><artifactId>activestim</artifactId><version>1.0.0</version>
  </parent>
  <artifactId>activestim-tests</artifactId>
  <name>ActiveStim archives, end-to-end tests and benchmarks</name>

  <properties>
    <all.systems>false</all.systems>
    <bundled>${project.build.directory}/bundled</bundled>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.activestim</groupId><artifactId>activestim-core</artifactId><version>${project.version}</version>
    </dependency>
    <dependency>
      <!-- For the spiking network. -->
      <groupId>org.activestim</groupId><artifactId>activestim-core</artifactId><version>${project.version}</version>
      <type>test-jar</type><scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.activestim</groupId><artifactId>activestim-fiji</artifactId><version>${project.version}</version>
    </dependency>
    <dependency>
      <!-- Only so that its jar is built before the archives. -->
      <groupId>org.activestim</groupId><artifactId>activestim-mm</artifactId><version>${project.version}</version>
      <type>pom</type><scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.imagej</groupId><artifactId>ij</artifactId><version>${ij.version}</version><scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.scijava</groupId><artifactId>scijava-common</artifactId><version>${scijava.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <!-- For the benchmarks. It brings jmh-core, and writes their harness as they are compiled. -->
      <groupId>org.openjdk.jmh</groupId><artifactId>jmh-generator-annprocess</artifactId><version>1.37</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration><skipIfEmpty>true</skipIfEmpty></configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <configuration><stripVersion>true</stripVersion><overWriteReleases>true</overWriteReleases></configuration>
        <executions>
          <execution>
            <id>bundled-libraries</id>
            <phase>prepare-package</phase>
            <goals><goal>copy-dependencies</goal></goals>
            <configuration>
              <outputDirectory>${bundled}</outputDirectory>
              <includeScope>runtime</includeScope>
              <excludeGroupIds>org.activestim</excludeGroupIds>
            </configuration>
          </execution>
          <execution>
            <!-- Micro-Manager's versions, which the tests put in our way. -->
            <id>older-libraries</id>
            <phase>pre-integration-test</phase>
            <goals><goal>copy</goal></goals>
            <configuration>
              <outputDirectory>${project.build.directory}/older</outputDirectory>
              <artifactItems>
                <item><groupId>org.ejml</groupId><artifactId>ejml-core</artifactId><version>0.38</version></item>
                <item><groupId>org.ejml</groupId><artifactId>ejml-ddense</artifactId><version>0.38</version></item>
                <item><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.2.4</version></item>
              </artifactItems>
            </configuration>
          </execution>
          <execution>
            <!-- What Fiji patches ImageJ with. -->
            <id>patcher</id>
            <phase>pre-integration-test</phase>
            <goals><goal>copy</goal></goals>
            <configuration>
              <outputDirectory>${project.build.directory}/patcher</outputDirectory>
              <artifactItems>
                <item><groupId>net.imagej</groupId><artifactId>ij1-patcher</artifactId><version>2.0.0</version></item>
                <item><groupId>org.javassist</groupId><artifactId>javassist</artifactId><version>3.30.2-GA</version></item>
                <item><groupId>io.github.classgraph</groupId><artifactId>classgraph</artifactId><version>4.8.162</version></item>
              </artifactItems>
            </configuration>
          </execution>
          <execution>
            <!-- As another Fiji plugin brings it. -->
            <id>older-javacpp</id>
            <phase>pre-integration-test</phase>
            <goals><goal>copy</goal></goals>
            <configuration>
              <outputDirectory>${project.build.directory}/clashing</outputDirectory>
              <artifactItems>
                <item><groupId>org.bytedeco</groupId><artifactId>javacpp</artifactId><version>1.4.2</version></item>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>archives</id>
            <phase>package</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <ant antfile="${project.basedir}/src/archives/build.xml">
                  <property name="root" location="${project.basedir}/.."/>
                  <property name="version" value="${project.version}"/>
                </ant>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <!-- The tests' paths have accents, which Java cannot open in the bare C locale. -->
          <environmentVariables><LC_ALL>C.UTF-8</LC_ALL></environmentVariables>
        </configuration>
        <executions>
          <execution><goals><goal>integration-test</goal><goal>verify</goal></goals></execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>javadoc</id>
      <dependencies>
        <!-- What the modules compile against and do not pass on. -->
        <dependency>
          <groupId>org.micro-manager.mmcorej</groupId><artifactId>MMCoreJ</artifactId><version>10.1.1.0</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>com.google.guava</groupId><artifactId>guava</artifactId><version>17.0</version><scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>javadoc</id>
                <phase>test-compile</phase>
                <goals><goal>run</goal></goals>
                <configuration>
                  <target>
                    <ant antfile="${project.basedir}/src/javadoc/build.xml">
                      <property name="root" location="${project.basedir}/.."/>
                      <property name="version" value="${project.version}"/>
                      <property name="libraries" refid="maven.test.classpath"/>
                    </ant>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <!-- Without this, only this system's archives are made, and no other's native libraries are downloaded. -->
      <id>all-systems</id>
      <properties><all.systems>true</all.systems></properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <id>native-libraries</id>
                <phase>prepare-package</phase>
                <goals><goal>copy</goal></goals>
                <configuration>
                  <outputDirectory>${bundled}</outputDirectory>
                  <artifactItems>
                    <item>
                      <groupId>org.bytedeco</groupId><artifactId>javacpp</artifactId><version>${javacpp.version}</version>
                      <classifier>windows-x86_64</classifier>
                    </item>
                    <item>
                      <groupId>org.bytedeco</groupId><artifactId>openblas</artifactId><version>${openblas.version}</version>
                      <classifier>windows-x86_64</classifier>
                    </item>
                    <item>
                      <groupId>org.bytedeco</groupId><artifactId>javacpp</artifactId><version>${javacpp.version}</version>
                      <classifier>macosx-x86_64</classifier>
                    </item>
                    <item>
                      <groupId>org.bytedeco</groupId><artifactId>openblas</artifactId><version>${openblas.version}</version>
                      <classifier>macosx-x86_64</classifier>
                    </item>
                    <item>
                      <groupId>org.bytedeco</groupId><artifactId>javacpp</artifactId><version>${javacpp.version}</version>
                      <classifier>macosx-arm64</classifier>
                    </item>
                    <item>
                      <groupId>org.bytedeco</groupId><artifactId>openblas</artifactId><version>${openblas.version}</version>
                      <classifier>macosx-arm64</classifier>
                    </item>
                    <item>
                      <groupId>org.bytedeco</groupId><artifactId>javacpp</artifactId><version>${javacpp.version}</version>
                      <classifier>linux-x86_64</classifier>
                    </item>
                    <item>
                      <groupId>org.bytedeco</groupId><artifactId>openblas</artifactId><version>${openblas.version}</version>
                      <classifier>linux-x86_64</classifier>
                    </item>
                  </artifactItems>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
